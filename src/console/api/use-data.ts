import { useEffect, useRef } from 'react';
import { stringifyVariables, useQuery, type AnyVariables, type TypedDocumentNode } from 'urql';
import { problemsOf, type Problem } from './client.js';

const POLL_MS = 3000;
const views = new Set<() => void>();

/** Reads every query on the page again. */
export function refreshViews() {
  views.forEach((refresh) => refresh());
}

export interface Answer<Data> {
  data?: Data;
  problems?: Problem[];
}

/** A query that is read again after each change, and every few seconds while `isBusy` holds. */
export function useData<Data, Variables extends AnyVariables>(
  query: TypedDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
  isBusy?: (data: Data) => boolean,
): Answer<Data> {
  const [result, refresh] = useQuery<Data, AnyVariables>({ query, variables });
  // urql keeps the answer to earlier variables while it fetches. That would show numbers under the wrong heading.
  const question = stringifyVariables(variables);
  const isCurrent = stringifyVariables(result.operation?.variables) === question;
  // A failed refresh keeps the last answer, so that an open form is not lost.
  const last = useRef<{ question: string; data: Data }>();
  if (isCurrent && result.data && !result.error) last.current = { question, data: result.data };
  const data = last.current?.question === question ? last.current.data : undefined;

  useEffect(() => {
    views.add(refresh);
    return () => void views.delete(refresh);
  }, [refresh]);

  const polls = data !== undefined && !result.fetching && isBusy?.(data);
  useEffect(() => {
    const timer = polls ? setInterval(() => document.hidden || refresh(), POLL_MS) : undefined;
    return () => clearInterval(timer);
  }, [polls, refresh]);

  return { data, problems: isCurrent && result.error ? problemsOf(result.error) : undefined };
}
