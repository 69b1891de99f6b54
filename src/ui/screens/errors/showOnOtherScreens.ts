import type { StoryCue } from '../../../analysis/explain/reading';
import { NEWEST_API } from '../../../platform/releases';
import { userSpaceFor } from '../../../simulation/binder/userspace/flavour';
import type { Settlement } from '../../../workspace/explain/diagnosis';
import { storyOf } from '../../../workspace/explain/storyOf';
import type { Question } from '../../../workspace/results/ask';
import { openScenario } from '../../state/binderStore';
import { go, showInGraph, useView } from '../../state/viewStore';
import { useWorkspace } from '../../state/workspaceStore';

export function showInAsk(question: Question): void {
  useView.setState({ question });
  go('permissions/ask');
}

export function showSettlement({ question, package: name = '', permission, isInCapture }: Settlement): void {
  if (question) showInAsk(question);
  else if (isInCapture) go('binder/capture');
  else showInGraph(name, permission ? { kind: 'permission', name: permission } : { kind: 'package', name });
}

export function playStory(cue: StoryCue): void {
  const scenario = storyOf(cue, userSpaceFor(useWorkspace.getState().evaluation?.api ?? NEWEST_API));
  if (scenario) openScenario(scenario);
  else go(`binder/${cue.id}`);
}
