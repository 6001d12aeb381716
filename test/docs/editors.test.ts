// The two setups in docs/editors.md, run as an editor would run them.
import { CompletionContext } from "@codemirror/autocomplete";
import { EditorState } from "@codemirror/state";
import { spawn } from "node:child_process";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import {
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import { importFile, project } from "../support/compile.js";
import { samplesOf } from "./pages.js";

const folder = project(
  Object.fromEntries(samplesOf("docs/editors.md").map(({ file, code }) => [file, code])),
);

test("the CodeMirror extensions colour, underline and complete", async () => {
  const { colours, problems, suggestions, extensions } = await importFile(join(folder, "codemirror.ts"));
  const good = EditorState.create({ doc: "let a = 1;", extensions });
  expect(problems(good)).toEqual([]);
  expect([colours(good).size, colours(good).iter().value.spec.class]).toEqual([5, "token-in-Binding"]);

  const { state } = good.update({ changes: { from: 10, insert: " lo" } });
  expect(problems(state)).toMatchObject([{ from: 11, to: 13 }]);
  expect(suggestions(new CompletionContext(state, 13, false))).toEqual({
    from: 11,
    options: [{ label: "loop" }],
  });
});

test("the language server sends diagnostics", async () => {
  const server = spawn(
    process.execPath,
    ["--import", import.meta.resolve("tsx"), join(folder, "server.ts"), "--stdio"],
    { cwd: folder },
  );
  const client = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  onTestFinished(() => (client.dispose(), void server.kill()));
  const published = new Promise((resolve) =>
    client.onNotification("textDocument/publishDiagnostics", resolve),
  );
  client.listen();
  // A server that fails would otherwise only time out.
  server.stderr.pipe(process.stderr);
  server.on("exit", () => client.dispose());
  await client.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
  const textDocument = {
    uri: "file:///a.tiny",
    languageId: "tiny",
    version: 1,
    text: "let a = 1;\nlet 𐐀 22;",
  };
  await client.sendNotification("textDocument/didOpen", { textDocument });
  const range = { start: { line: 1, character: 7 }, end: { line: 1, character: 9 } };
  expect(await published).toEqual({
    uri: textDocument.uri,
    diagnostics: [{ range, message: 'expected "=", found "22"' }],
  });
});
