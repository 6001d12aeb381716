// The brokers that KAFKA_BROKERS names, or else librdkafka's mock cluster, which kcat can host.
import kafkajs, { type PartitionAssigner } from "kafkajs";
import { spawn, spawnSync } from "node:child_process";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";

const REAL_BROKERS = process.env.KAFKA_BROKERS;

export const hasCluster = () => Boolean(REAL_BROKERS) || spawnSync("kcat", ["-V"]).status === 0;

export async function startCluster() {
  if (REAL_BROKERS) return { brokers: REAL_BROKERS.split(","), isReal: true, stop() {} };
  // Later versions of the mock create the topic only if asked, and kcat exits without it.
  const settings = ["-X", "test.mock.num.brokers=3", "-X", "allow.auto.create.topics=true"];
  const args = ["-C", "-b", "127.0.0.1:1", ...settings, "-t", "keepalive"];
  const kcat = spawn("kcat", args, { stdio: ["ignore", "ignore", "pipe"] });
  process.once("exit", () => kcat.kill("SIGKILL"));
  const brokers = await new Promise<string[]>((resolve, reject) => {
    kcat.on("error", reject).on("exit", () => reject(new Error("kcat ended before it named its brokers")));
    createInterface(kcat.stderr).on("line", (line) => {
      const list = /replaced with (\S+)/.exec(line)?.[1];
      if (list) resolve(list.split(","));
    });
  });
  return { brokers, isReal: false, stop: () => void kcat.kill("SIGKILL") };
}

export const clientOf = (brokers: string[]) =>
  new kafkajs.Kafka({ brokers, logLevel: kafkajs.logLevel.NOTHING, connectionTimeout: 10_000 });

/** The mock refuses a follower that asks for its share after the leader has handed the shares in. */
const unhurried: PartitionAssigner = (context) => {
  const assigner = kafkajs.PartitionAssigners.roundRobin(context);
  return { ...assigner, assign: (group) => setTimeout(300).then(() => assigner.assign(group)) };
};

export async function joinGroup(brokers: string[], groupId: string, topic: string, fromBeginning = true) {
  // A real broker allows no session under six seconds by default.
  const timing = { sessionTimeout: REAL_BROKERS ? 6000 : 3000, heartbeatInterval: 300, maxWaitTimeInMs: 200 };
  const consumer = clientOf(brokers).consumer({ groupId, partitionAssigners: [unhurried], ...timing });
  await consumer.connect();
  await consumer.subscribe({ topics: [topic], fromBeginning });
  return consumer;
}
