import { groupBy } from '../../../base/collections';
import type { Aidl } from '../../../platform/code/aidl';
import { simpleName, type CallName } from './callName';

/** libbinder spells its own codes as four letters, and libhwbinder as 0x0f and three. They are the same on every object. */
const codeOf = (letters: string): number => [...letters].reduce((code, letter) => code * 256 + letter.charCodeAt(0), 0);
const reserved = (owner: string, methods: Record<string, string>): [number, CallName][] =>
  Object.entries(methods).map(([letters, method]) => [codeOf(letters), { interface: owner, method, namedBy: 'table' }]);
const RESERVED = new Map([
  ...reserved('android.os.IBinder', {
    _PNG: 'pingBinder',
    _DMP: 'dump',
    _CMD: 'shellCommand',
    _NTF: 'getInterfaceDescriptor',
    _SPR: 'syspropsChanged',
    _EXT: 'getExtension',
    _PID: 'getDebugPid',
  }),
  ...reserved('android.hidl.base.IBase', {
    '\x0fPNG': 'ping',
    '\x0fCHN': 'interfaceChain',
    '\x0fDSC': 'interfaceDescriptor',
    '\x0fSYS': 'notifySyspropsChanged',
    '\x0fREF': 'getDebugInfo',
    '\x0fDBG': 'debug',
    '\x0fHSH': 'getHashChain',
  }),
]);
// AIDL gives the codes from here up to methods that every stable interface has.
const FIRST_META_CODE = 0xfffff0;

/** The kernel names no interface. But a node has one for life, so what is learnt of one call holds for its other calls. */
export class Namer {
  private readonly interfaces = new Map<number, Pick<CallName, 'interface' | 'namedBy'>>();
  private readonly methods = new Map<string, CallName>();
  private readonly bySimpleName: Map<string, string[]>;

  constructor(
    private readonly aidl: Aidl,
    private readonly givenByUser: Map<number, string>,
  ) {
    this.bySimpleName = groupBy(aidl.descriptors, simpleName);
  }

  learn(node: number | undefined, code: number, name: CallName): void {
    if (!node || RESERVED.has(code)) return;
    if (name.interface && !this.interfaces.has(node) && code < FIRST_META_CODE) this.interfaces.set(node, name);
    if (name.method && !this.methods.has(`${node} ${code}`)) this.methods.set(`${node} ${code}`, name);
  }

  /** `presumed` is the interface that the receiver is known for. */
  nameOf(node: number | undefined, code: number, presumed?: string): CallName | undefined {
    const seen = this.methods.get(`${node} ${code}`) ?? RESERVED.get(code);
    if (seen) return seen;
    const given = this.givenByUser.get(node ?? 0) || undefined;
    const learnt = this.interfaces.get(node ?? 0);
    const owner = given ?? learnt?.interface ?? presumed;
    if (!owner) return undefined;
    const [only, rival] = this.bySimpleName.get(owner) ?? [owner];
    const guess = only && !rival ? this.aidl.methodOf(only, code) : undefined;
    const namedBy = given ? 'user' : guess || !learnt ? 'table' : learnt.namedBy;
    return guess
      ? { interface: owner, method: guess.name, namedBy, isLikely: true, alternatives: guess.alternatives }
      : { interface: owner, method: null, namedBy };
  }
}
