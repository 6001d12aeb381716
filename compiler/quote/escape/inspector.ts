// What code finds when it looks inside some values: by a key, with a loop, or with `flat`.
import { types } from "node:util";
import type { ts } from "ts-morph";
import { postorder } from "../../../src/analysis/graph.js";
import { isObject, ownProperties } from "../../load/heap.js";
import { Container, entry } from "./built-ins.js";
import type { ValueSet } from "./escape.js";
import { isPlainData } from "./identity.js";

/** To look inside an object may run code of its own. `node` is the syntax that looks. */
interface OwnCode {
  /** A getter, a proxy's trap or something inherited. */
  onAccess(node: ts.Node, owner: object): void;
  /** Its `Symbol.iterator`. */
  onIterate(node: ts.Node, owner: object): void;
}

/** Looks inside values without running any of their code, and reports where that would have run. */
export class Inspector {
  constructor(private readonly ownCode: OwnCode) {}

  /** What some values have under a key, or under any key. */
  properties(node: ts.Node, owners: ValueSet, key?: string | symbol): ValueSet {
    return owners.filter(isObject).flatMap((owner) => {
      if (owner instanceof Container) return owner.at(key);
      if (!isPlainData(owner)) this.ownCode.onAccess(node, owner);
      if (key === "buffer" && ArrayBuffer.isView(owner)) return [owner.buffer];
      return ownProperties(owner).flatMap(([name, { value }]) => ((key ?? name) === name ? [value] : []));
    });
  }

  /** What a loop over some values gives, or what it gives at one index. */
  items(node: ts.Node, owners: ValueSet, index?: string): ValueSet {
    return owners.flatMap((owner) => {
      if (types.isMap(owner)) return [...owner].map(([key, value]) => entry(key, value));
      if (isObject(owner) && ownProperties(owner).some(([key]) => key === Symbol.iterator))
        this.ownCode.onIterate(node, owner);
      return types.isSet(owner) ? [...owner] : this.properties(node, [owner], index);
    });
  }

  /** What a call of `flat` makes of some items. With a depth, it may stop at any level. */
  flattened(call: ts.CallExpression, items: ValueSet): ValueSet {
    const inside = (item: unknown): ValueSet => {
      // A container may or may not be an array.
      if (item instanceof Container) return [item, ...item.values];
      return Array.isArray(item) ? this.items(call, [item]) : [item];
    };
    return call.arguments.length === 0 ? items.flatMap(inside) : postorder(items, inside);
  }
}
