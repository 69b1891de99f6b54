export interface Argument {
  name?: string;
  value: Node;
}

export interface Parameter {
  name: string;
  fallback?: Node;
}

export interface Call {
  kind: 'call';
  of?: Node;
  name: string;
  /** A block that follows the call is the last of them. */
  args: Argument[];
  line: number;
}

export interface FunctionNode {
  kind: 'function';
  /** Absent for a lambda. */
  name?: string;
  parameters: Parameter[];
  body: Node[];
  /** It is a property, and is worked out wherever it is named. */
  isGetter?: boolean;
}

export interface ClassNode {
  kind: 'class';
  name: string;
  parameters: Parameter[];
  /** Of an enum. */
  entries: Call[];
  body: Node[];
}

export type Node =
  | { kind: 'unknown' }
  | { kind: 'literal'; value: string | number | boolean | null }
  | { kind: 'template'; parts: Node[] }
  | { kind: 'name'; name: string }
  | { kind: 'member'; of: Node; name: string }
  | { kind: 'collection'; items: Argument[]; isMap: boolean }
  | { kind: 'binary'; operator: string; left: Node; right: Node }
  | { kind: 'if'; condition: Node; then: Node[]; otherwise: Node[] }
  | { kind: 'assign'; target: Node; value: Node; adds: boolean; line: number }
  | { kind: 'declare'; name: string; value: Node }
  | { kind: 'return'; value: Node }
  | Call
  | FunctionNode
  | ClassNode;

export const UNREAD: Node = { kind: 'unknown' };
export const literal = (value: string | number | boolean | null): Node => ({ kind: 'literal', value });
export const named = (name: string): Node => ({ kind: 'name', name });

export function callOf(of: Node | undefined, name: string, values: Node[], line: number): Call {
  return { kind: 'call', of, name, args: values.map((value) => ({ value })), line };
}
