// A tagged template gives its tag one array of strings, in every closure that is made from it. Each copy of the
// template would have another array, so the copies become plain calls, and share a constant.
import { ts } from "ts-morph";
import { globalNameOf } from "../../load/scopes.js";
import { insert, replace, type Edit } from "./edits.js";

/** Whether a node is a template with a tag other than `String.raw`, which only makes text. */
export const isCustomTagged = (node: ts.Node): node is ts.TaggedTemplateExpression =>
  ts.isTaggedTemplateExpression(node) && globalNameOf(node.tag) !== "String.raw";

/** Turns tag`a${x}` into `(tag(strings, (x)))`. `declare` gives the name of a constant for some code. */
export function templateAsCall(node: ts.TaggedTemplateExpression, declare: (code: string) => string): Edit[] {
  const { template } = node;
  const texts = ts.isTemplateExpression(template)
    ? [template.head, ...template.templateSpans.map(({ literal }) => literal)]
    : [template];
  const strings = declare(`((...args: any[]) => args[0])${texts.map((each) => each.getText()).join("0")}`);
  const opening = (i: number): string => (i === 0 ? `(${strings}` : ")");
  const closing = (i: number): string => (i === texts.length - 1 ? "))" : ", (");
  return [insert(node.getStart(), "("), ...texts.map((each, i) => replace(each, opening(i) + closing(i)))];
}
