import type { StackInfo } from '@baler/console/api-types';
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';

export const Session = createContext<StackInfo | undefined>(undefined);

/** Only decides what is offered. The server checks each request. */
export function useIsAdmin(): boolean {
  return useContext(Session)?.is_admin ?? false;
}
