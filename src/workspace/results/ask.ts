import type { Replay } from '../replay/replay';
import type { Question } from './question';
import type { Reply } from './reply';

export { identityOf, QUESTION_SCHEMA, type Question } from './question';

/** The code that answers, and the policy, are loaded by the first question. */
export async function ask(replay: Replay, question: Question): Promise<Reply> {
  return (await import('./reply')).replyWithPolicy(replay, question);
}
