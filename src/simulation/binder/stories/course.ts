import { FAILURE_STORIES } from './failures';
import { FINDING, ONE_CALL } from './firstCall';
import { LESSONS } from './lessons';
import { FREE_PLAY } from './playground';

interface Topic {
  /** Its address, after `#/binder/`. It must not change. */
  id: string;
  title: string;
  question?: string;
  subjects: string;
}

export const COLD_START: Topic = {
  id: 'cold-start',
  title: 'Cold start',
  question: 'What has to happen between boot and an app’s first call?',
  subjects: 'boot launch start-up init zygote open mmap',
};

export const PIPE: Topic = {
  id: 'pipe',
  title: 'The same call through a pipe',
  subjects: 'two copies copy socket compare',
};

/** Everything there is to watch, in the order in which to watch it. */
export const COURSE: { title: string; topics: Topic[] }[] = [
  { title: 'Start here', topics: [ONE_CALL, FINDING, COLD_START] },
  { title: 'Ten questions', topics: LESSONS },
  { title: 'What goes wrong', topics: [...FAILURE_STORIES, FREE_PLAY] },
];

export const TOPICS = COURSE.flatMap(({ topics }) => topics);
