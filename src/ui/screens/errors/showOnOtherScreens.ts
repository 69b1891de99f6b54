import type { StoryCue } from '../../../analysis/explain/reading';
import type { Settlement } from '../../../workspace/explain/diagnosis';
import { go, showInGraph, useView } from '../../state/viewStore';

export function showSettlement({ question, package: name = '', permission }: Settlement): void {
  if (!question)
    return showInGraph(name, permission ? { kind: 'permission', name: permission } : { kind: 'package', name });
  useView.setState({ question });
  go('permissions/ask');
}

export function playStory({ id }: StoryCue): void {
  go(`binder/${id}`);
}
