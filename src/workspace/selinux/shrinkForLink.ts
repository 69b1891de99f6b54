import { readPackageText } from '../../formats/intake/readText';
import { looksLikeSelinux } from '../../formats/selinux/recognise';
import { confine } from '../../simulation/selinux/policyGate';
import { openingsUnderPolicy } from '../../simulation/selinux/openingsUnderPolicy';
import { eventsOf, replay } from '../replay/replay';
import { Assessor } from '../results/assessor';
import { ANY_APP, identityOf, openingQuestion } from '../results/question';
import { replyTo } from '../results/reply';
import { setUpDevice } from '../setup/setUpDevice';
import type { Stored } from '../stored/format';
import { membersInDoubt } from './confinedOpenings';
import { enforcerOf } from './enforcerOf';
import { recordExcerpt } from './excerpt';

const MOST_APPS = 3;

/** In place of the policy's files, what the question on view, the first apps' domains and the graph ask of them. */
export async function shrinkForLink(stored: Stored): Promise<Stored> {
  const others = stored.files.filter(({ text }) => !looksLikeSelinux(text));
  // A review needs both policies whole.
  if (others.length === stored.files.length || stored.baseline?.files.some(({ text }) => looksLikeSelinux(text)))
    return stored;
  const { actions, view } = stored;
  const inputs = stored.files.map(({ path, text, facts }) => readPackageText(path, text, facts));
  const setUp = await setUpDevice({ inputs, actions });
  const state = replay(setUp, eventsOf(setUp, actions));
  const whole = await enforcerOf(state);
  if (!whole) return { ...stored, files: others };
  const evaluation = new Assessor(state).evaluate();
  const firstApps = evaluation.packages.filter(({ computed }) => computed).slice(0, MOST_APPS);
  const names = [...(view?.processes ?? []), ...firstApps.map(({ name }) => name), ANY_APP];
  const text = recordExcerpt(whole.selinux, evaluation.api, (selinux) => {
    const enforcer = { ...whole, selinux };
    for (const who of names.flatMap((name) => identityOf(state, name) ?? [])) confine(enforcer, who);
    replyTo(state, view?.question ?? openingQuestion(firstApps[0]?.name ?? ANY_APP, evaluation.api), enforcer);
    if (evaluation.packages.length <= MOST_APPS)
      openingsUnderPolicy(enforcer, evaluation.openings, membersInDoubt(state, evaluation));
  });
  return { ...stored, files: [...others, { path: 'policy-excerpt.json', text }] };
}
