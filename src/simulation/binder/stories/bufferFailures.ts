import type { Directive } from '../scenario';
import { BINDER_VM_SIZE } from '../userspace/flavour';
import { aftermath, call, chapter, hold, release, run, runOn } from './parts';
import { story } from './plot';

/** Leaves a few bytes for a reply that the server has not yet freed. */
const NEARLY_ALL = BINDER_VM_SIZE - 32;

const tooLarge = story(
  {
    id: 'too-large',
    title: 'Too large',
    question: 'Why does a call well under 1 MB throw TransactionTooLargeException?',
    point: 'A call must fit in what is free of the receiver’s mapping, and one-way calls may fill only half of it.',
    subjects: 'TransactionTooLargeException buffer size oneway 1 MB',
  },
  { service: 'gallery', method: 'upload' },
  ({ client, service, method, parcelBytes, oneWay = false, serviceWith, dataFor }) => {
    const serverObjects = [serviceWith({ [method]: [] })];
    if (parcelBytes === undefined) {
      const send = (extras = {}): Directive => run(client, call(service, method, { bytes: 534 * 1024, ...extras }));
      return {
        serverObjects,
        story: [chapter('Two-way, 534 KB'), send(), chapter('One-way, 534 KB'), send({ oneWay: true })],
      };
    }
    // A Parcel that would fit an empty mapping can fail only while others take up the room.
    const fitsAlone = parcelBytes <= BINDER_VM_SIZE / (oneWay ? 2 : 1);
    const other = call(service, method, { bytes: dataFor(Math.min(NEARLY_ALL, BINDER_VM_SIZE - parcelBytes + 8)) });
    return {
      serverObjects,
      story: [
        ...(fitsAlone ? [chapter('Another call is in flight'), hold(service), runOn(client, 'worker', other)] : []),
        ...[chapter('The call'), run(client, call(service, method, { bytes: dataFor(parcelBytes), oneWay }))],
      ],
    };
  },
);

const leakedBuffers = story(
  {
    id: 'leaked-buffers',
    title: 'A small call fails',
    question: 'How can a few hundred bytes be too many?',
    point:
      'The server never frees its buffers. Once they fill its mapping, a small call fails with an exception that blames a death.',
    subjects: 'buffer full leak small parcel FAILED BINDER TRANSACTION DeadObjectException',
  },
  { service: 'archive', method: 'find' },
  ({ client, service, method, parcelBytes, serviceWith, dataFor }) => {
    const keeper = method === 'store' ? 'keep' : 'store';
    const [large, small] = parcelBytes === undefined ? [259_900, 600] : [dataFor(NEARLY_ALL / 4), dataFor(parcelBytes)];
    return {
      serverObjects: [serviceWith({ [keeper]: [{ op: 'keepParcel' }], [method]: [] })],
      story: [
        chapter('Four buffers are kept'),
        run(client, { op: 'repeat', times: 4, ops: [call(service, keeper, { bytes: large })] }),
        ...[chapter('A small call'), run(client, call(service, method, { bytes: small }))],
      ],
    };
  },
);

const oneWayBacklog = story(
  {
    id: 'one-way-backlog',
    title: 'One-way calls pile up',
    question: 'Why do calls wait while threads are idle?',
    point:
      "A node's one-way calls run one at a time. Until the first buffer is freed, the rest wait, though threads are idle.",
    subjects: 'oneway async queue backlog spam',
  },
  { service: 'events', method: 'post' },
  ({ client, service, method, parcelBytes, serviceWith, dataFor }) => {
    const post = call(service, method, {
      oneWay: true,
      bytes: parcelBytes === undefined ? 60_000 : dataFor(parcelBytes),
    });
    return {
      serverObjects: [serviceWith({ [method]: [] })],
      story: [
        ...[chapter('The handler stalls'), hold(service), run(client, { op: 'repeat', times: 5, ops: [post] })],
        ...[aftermath('The queue drains'), release(service)],
      ],
    };
  },
);

export const BUFFER_FAILURES = [tooLarge, leakedBuffers, oneWayBacklog];
