// What the runner tells an action: its inputs, and the event that started the job.
import { Command, CommanderError } from 'commander';
import { readFileSync } from 'node:fs';
import * as v from 'valibot';
import { withReviewOptions } from '../diff/command';
import type { ReviewOptions } from '../diff/sides';
import { Failure } from '../failure';

const REPOSITORY = v.nullish(v.object({ full_name: v.string() }));
const EVENT = v.object({
  before: v.nullish(v.string()),
  pull_request: v.nullish(v.object({ number: v.number(), head: v.object({ sha: v.string(), repo: REPOSITORY }) })),
});

export interface Job {
  event: string;
  repository: string;
  serverUrl: string;
  apiUrl: string;
  token: string;
  workspace: string;
  scratch: string;
  sha: string;
  /** What a push replaced. */
  previous?: string;
  pull?: { number: number; head: string; isReadOnly: boolean };
}

export interface Inputs {
  path: string;
  comments: boolean;
  scans: boolean;
  options: ReviewOptions;
  /** Tells this review from others of the same pull request. */
  key: string;
}

const inputOf = (env: NodeJS.ProcessEnv, name: string): string => env[`INPUT_${name.toUpperCase()}`]?.trim() ?? '';

export function jobOf(env: NodeJS.ProcessEnv): Job {
  function required(name: string): string {
    const value = env[name];
    if (!value) throw new Failure(`${name} is not set. Outside GitHub Actions, use sandglass diff.`);
    return value;
  }
  const [event, repository] = [required('GITHUB_EVENT_NAME'), required('GITHUB_REPOSITORY')];
  const { before, pull_request: pull } = v.parse(
    EVENT,
    JSON.parse(readFileSync(required('GITHUB_EVENT_PATH'), 'utf8')),
  );
  return {
    event,
    repository,
    serverUrl: required('GITHUB_SERVER_URL'),
    apiUrl: required('GITHUB_API_URL'),
    token: inputOf(env, 'token'),
    workspace: required('GITHUB_WORKSPACE'),
    scratch: required('RUNNER_TEMP'),
    sha: required('GITHUB_SHA'),
    previous: event === 'push' && before && !/^0+$/.test(before) ? before : undefined,
    pull: pull
      ? {
          number: pull.number,
          head: pull.head.sha,
          isReadOnly: event !== 'pull_request_target' && pull.head.repo?.full_name !== repository,
        }
      : undefined,
  };
}

function optionsOf(flags: string[]): ReviewOptions {
  const command = withReviewOptions(new Command().exitOverride().configureOutput({ writeErr: () => undefined }));
  try {
    return command.parse(flags, { from: 'user' }).opts<ReviewOptions>();
  } catch (error) {
    throw error instanceof CommanderError
      ? new Failure(`Check the action's inputs: ${error.message.replace(/^error: /, '')}`)
      : error;
  }
}

export function inputsOf(env: NodeJS.ProcessEnv): Inputs {
  function isOn(name: string, byDefault: boolean): boolean {
    const value = inputOf(env, name).toLowerCase() || String(byDefault);
    if (value !== 'true' && value !== 'false')
      throw new Failure(`The input ${name} is "${value}". Write true or false.`);
    return value === 'true';
  }
  const path = inputOf(env, 'path') || '.';
  const [variant, failOn] = [inputOf(env, 'variant'), inputOf(env, 'fail-on') || 'error'];
  const flags = (inputOf(env, 'flags').match(/(?:[^\s"']+|"[^"]*"|'[^']*')+/g) ?? []).map((word) =>
    word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'),
  );
  return {
    path,
    comments: isOn('comment', true),
    scans: isOn('code-scanning', false),
    options: optionsOf([
      ...(variant ? ['--variant', variant] : []),
      ...(failOn === 'never' ? [] : ['--fail-on', failOn]),
      ...['--link', inputOf(env, 'link')],
      ...flags,
    ]),
    key: encodeURIComponent([path, variant, ...flags].join(' ').trim())
      .replaceAll('-', '%2D')
      .slice(0, 500),
  };
}
