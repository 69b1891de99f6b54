// A compiled policy, as far as decisions and labels need it. Types, roles and users are known by their values, from 1.

export interface Level {
  sensitivity: number;
  /** Bit n stands for the category with value n + 1. */
  categories: bigint;
}

export interface Range {
  low: Level;
  high: Level;
}

export const RULE = { allow: 1, auditAllow: 2, dontAudit: 4, allowIoctl: 0x100, dontAuditIoctl: 0x400 };

export interface Rule {
  kind: number;
  /** Each a type or an attribute. */
  source: number;
  target: number;
  /** The permissions that it speaks of. */
  mask: number;
  /** 256 bits: the low bytes of one driver's commands or, with no driver, whole drivers. */
  ioctls?: { driver?: number; bits: Uint8Array };
}

/** `u1`, `r2`, `t1`, `l1`, `h2`: the user, role, type, low or high level of the source (1) or the target (2). */
export type Operand = `${'u' | 'r' | 't' | 'l' | 'h'}${1 | 2}`;
export type Comparison = '==' | '!=' | 'dom' | 'domby' | 'incomp';

export type Expression =
  | { op: 'not'; of: Expression }
  | { op: 'and' | 'or'; left: Expression; right: Expression }
  | { op: 'compare'; left: Operand; how: Comparison; right: Operand }
  /** `written` holds the types and attributes as the source named them. */
  | { op: 'among'; left: Operand; how: Comparison; values: Set<number>; written: number[] };

export interface SecurityClass {
  /** Each permission's bit. */
  permissions: Map<string, number>;
  constraints: { mask: number; expression: Expression }[];
  rules: Rule[];
}

export interface GenfsEntry {
  path: string;
  /** Absent where it holds for every class. */
  className?: string;
  context: string;
}

/** Who may be in a context. The bundled facts leave this out. */
export interface Subjects {
  users: Map<string, { value: number; roles: number[]; range: Range }>;
  roles: Map<string, { value: number; types: number[]; dominates: number[] }>;
  roleChanges: [from: number, to: number][];
  /** Each with the categories that it may have. Empty without MLS. */
  sensitivities: Map<string, Level>;
  categories: Map<string, number>;
}

export interface Policy {
  /** Of types and attributes, by value. */
  names: string[];
  /** Aliases too. */
  values: Map<string, number>;
  attributes: Set<number>;
  /** By a type's value: itself and its attributes. */
  memberships: number[][];
  bounds: Map<number, number>;
  permissive: Set<number>;
  classes: Map<string, SecurityClass>;
  /** By filesystem. */
  genfs: Map<string, GenfsEntry[]>;
  subjects?: Subjects;
}
