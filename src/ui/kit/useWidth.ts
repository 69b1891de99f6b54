import { useSize, type Measurer } from './useSize';

export function useWidth(): [ref: Measurer, width: number] {
  const [ref, { width }] = useSize();
  return [ref, width];
}
