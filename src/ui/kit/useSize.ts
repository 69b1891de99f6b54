import { useCallback, useState } from 'react';

export type Measurer = (element: HTMLElement | null) => (() => void) | undefined;

/** The inner size of the element that is given the returned ref. It is 0 by 0 until it is known. */
export function useSize(): [ref: Measurer, size: { width: number; height: number }] {
  const [width, setWidth] = useState(0);
  const [height, setHeight] = useState(0);
  const ref = useCallback<Measurer>((element) => {
    if (!element) return undefined;
    const measure = (): void => {
      setWidth(element.clientWidth);
      setHeight(element.clientHeight);
    };
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, []);
  return [ref, { width, height }];
}
