import { create } from 'zustand';
import { DEPTH, type Depth, type Spot } from '../../simulation/binder/timeline';

/** Where in a run the user is. All that is drawn follows from `step` and `phase`, so scrubbing is exact. */
interface PlayerState {
  cued: string | null;
  step: number;
  /** How far the step's movement has come, from 0 to 1. */
  phase: number;
  isPlaying: boolean;
  /** Playing without waiting for the captions, to reach an outcome. */
  isHurried: boolean;
  speed: number;
  depth: Depth;
  /** Only a lesson's key steps are watched, whatever the depth. */
  isGuided: boolean;
  /** A story leaves out its set-up and what follows its verdict, until the user goes there. */
  hasSetUp: boolean;
  hasAftermath: boolean;
  inspected: Spot | null;
  /** Where a link wants the next run to open. */
  wanted: { step: number; depth?: Depth } | null;
  /** How to play on once the run that free play asked for is ready. */
  resumes: 'playing' | 'hurried' | null;
}

const AT_REST = { phase: 1, isPlaying: false, isHurried: false };
const FRESH = { ...AT_REST, hasSetUp: false, hasAftermath: false, inspected: null, wanted: null, resumes: null };

export const usePlayer = create<PlayerState>(() => ({
  ...FRESH,
  cued: null,
  step: 0,
  speed: 1,
  depth: DEPTH.commands,
  isGuided: false,
}));

/** A new scenario starts afresh. Another run of the same one, such as a branch, keeps the user's place. */
export function cue(key: string, opening: { step: number; depth: Depth }, stops: number[], length: number): void {
  const { cued, step, wanted, resumes, isGuided } = usePlayer.getState();
  const within = (index: number): number => Math.max(0, Math.min(index, length - 1));
  if (cued === key) {
    const stop = isGuided ? (stops.find((each) => each >= step) ?? stops.at(-1)) : undefined;
    usePlayer.setState({ step: within(stop ?? step), resumes: null });
    if (resumes)
      usePlayer.setState({ step: within(step + 1), phase: 1, isPlaying: true, isHurried: resumes === 'hurried' });
    return;
  }
  const depth = wanted?.depth ?? opening.depth;
  usePlayer.setState({
    ...FRESH,
    cued: key,
    depth,
    step: within(wanted?.step ?? stops[0] ?? opening.step),
    isGuided: stops.length > 0 && depth === opening.depth,
  });
}

export function seek(step: number): void {
  usePlayer.setState({ step, ...AT_REST });
}

/** Goes to a step by way of its movement. */
export function advanceTo(step: number): void {
  const isStill = usePlayer.getState().isHurried || matchMedia('(prefers-reduced-motion: reduce)').matches;
  usePlayer.setState({ step, phase: isStill ? 1 : 0 });
}

export function stepForward(visible: number[]): void {
  const next = visible.find((index) => index > usePlayer.getState().step);
  if (next === undefined) return;
  usePlayer.setState(AT_REST);
  advanceTo(next);
}

export function stepBack(visible: number[]): void {
  seek(visible.findLast((index) => index < usePlayer.getState().step) ?? visible[0] ?? 0);
}

export function togglePlaying(visible: number[]): void {
  const { isPlaying, step } = usePlayer.getState();
  usePlayer.setState({ isPlaying: !isPlaying, isHurried: false });
  if (!isPlaying) advanceTo(visible.find((index) => index > step) ?? visible[0] ?? 0);
}

export function inspect(inspected: Spot | null): void {
  usePlayer.setState({ inspected });
}
