// A pointer means nothing outside its process, nor a handle outside its own, so each object is rewritten in transit.
import { dropLocalHold, findOrCreateNode, reviewNode } from './nodes';
import type { FlatObject } from './protocol';
import { findRef, holdNode, releaseHandle } from './refs';
import { Refusal, type Node, type Proc, type Strength, type Thread } from './state';

const strengthOf = ({ type }: FlatObject): Strength => (type.startsWith('weak') ? 'weak' : 'strong');

/** Returns the object as the receiver must see it, and holds what it refers to for the life of the buffer. */
export function translateObject(object: FlatObject, sender: Thread, receiver: Proc, acceptsFds: boolean): FlatObject {
  if ('file' in object) {
    if (!acceptsFds) throw new Refusal('BR_FAILED_REPLY', 'EPERM', 'the receiver does not accept file descriptors');
    return object;
  }
  const strength = strengthOf(object);
  const node =
    'ptr' in object ? findOrCreateNode(sender.proc, object) : findRef(sender.proc, object.handle, strength)?.node;
  if (!node) throw new Refusal('BR_FAILED_REPLY', 'EINVAL', 'it carries a handle that the sender does not hold');
  try {
    if ('ptr' in object && object.cookie !== node.cookie) {
      throw new Refusal('BR_FAILED_REPLY', 'EINVAL', 'it carries a known object with another cookie');
    }
    if (receiver.driver.permits?.('transfer', receiver) === false)
      throw new Refusal('BR_FAILED_REPLY', 'EPERM', 'SELinux does not let the sender hand that process an object');
    if (node.owner === receiver && 'handle' in object) return comeHome(node, strength);
    const { handle } = holdNode(receiver, node, strength, 'ptr' in object ? sender : undefined);
    return { type: strength === 'strong' ? 'handle' : 'weak_handle', handle };
  } finally {
    reviewNode(node, 'weak');
  }
}

/** A handle that is sent to the object's owner arrives as the object itself. */
function comeHome(node: Node, strength: Strength): FlatObject {
  node.localHolds[strength]++;
  return { type: strength === 'strong' ? 'binder' : 'weak_binder', ptr: node.ptr, cookie: node.cookie };
}

/** Drops the hold that `translateObject` took. */
export function releaseObject(object: FlatObject, receiver: Proc): void {
  if ('handle' in object) releaseHandle(receiver, object.handle, strengthOf(object));
  const node = 'ptr' in object ? receiver.nodes.get(object.ptr) : undefined;
  if (!node) return;
  dropLocalHold(node, strengthOf(object));
  reviewNode(node, 'weak');
}
