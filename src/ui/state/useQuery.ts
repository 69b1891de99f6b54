import { useEffect, useState } from 'react';
import type { QueryArguments, QueryName, QueryResult } from '../../workspace/results/viewQueries';
import { inWorker } from '../worker/bridge';
import { track, useWorkspace } from './workspaceStore';

/** Asks the worker about the present device, and again when that changes. The last result stays until the next. */
export function useQuery<Name extends QueryName>(
  name: Name,
  ...parameters: QueryArguments<Name>
): QueryResult<Name> | undefined {
  const revision = useWorkspace((state) => state.revision);
  const key = JSON.stringify(parameters);
  const [result, setResult] = useState<QueryResult<Name>>();
  useEffect(() => {
    let isWanted = true;
    void track(async () => {
      const found = await inWorker((core, pack) => core.query(pack(revision), name, JSON.parse(key) as unknown[]));
      if (isWanted) setResult(found as QueryResult<Name>);
    });
    return () => {
      isWanted = false;
    };
  }, [revision, name, key]);
  return result;
}
