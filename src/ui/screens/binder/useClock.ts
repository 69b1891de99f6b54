import { useEffect } from 'react';
import { advanceTo, seek, usePlayer } from '../../state/player';
import { readingTime } from './watching';

const HURRIED_STEP = 60;

/** Moves the current step for `movement` milliseconds. Play then waits until its caption has had time to be read. */
export function useClock(visible: number[], caption: string, movement: number): void {
  const step = usePlayer((state) => state.step);
  const speed = usePlayer((state) => state.speed);
  const isMoving = usePlayer(({ phase }) => phase < 1);
  const isPlaying = usePlayer((state) => state.isPlaying);
  const isHurried = usePlayer((state) => state.isHurried);

  useEffect(() => {
    if (!isMoving) return undefined;
    let last = performance.now();
    let frame = requestAnimationFrame(function tick(now) {
      usePlayer.setState(({ phase }) => ({ phase: Math.min(1, phase + (Math.max(0, now - last) * speed) / movement) }));
      last = now;
      frame = requestAnimationFrame(tick);
    });
    return () => cancelAnimationFrame(frame);
  }, [isMoving, speed, movement]);

  useEffect(() => {
    if (!isPlaying) return undefined;
    const next = visible.find((index) => index > step);
    const wait = isHurried
      ? HURRIED_STEP
      : (next === undefined ? movement : Math.max(movement + 300, readingTime(caption))) / speed;
    const timer = setTimeout(() => (next === undefined ? seek(step) : advanceTo(next)), wait);
    return () => clearTimeout(timer);
  }, [isPlaying, isHurried, step, speed, visible, caption, movement]);
}
