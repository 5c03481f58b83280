import {
  DescribeExecutionCommand,
  ExecutionAlreadyExists,
  ExecutionDoesNotExist,
  SFNClient,
  StartExecutionCommand,
} from '@aws-sdk/client-sfn';
import type { ExecutionStatus, StateMachine } from '@baler/store';
import { clientConfig } from '../network/transport.ts';

const CALL_TIMEOUT_MS = 10_000;

const ENDINGS: Readonly<Record<string, string>> = {
  SUCCEEDED: 'ended without closing its job',
  FAILED: 'failed',
  TIMED_OUT: 'timed out',
  ABORTED: 'was stopped',
};

export function stepFunctionsMachine(stateMachineArn: string): StateMachine {
  const client = new SFNClient(clientConfig());
  const inTime = (): { abortSignal: AbortSignal } => ({ abortSignal: AbortSignal.timeout(CALL_TIMEOUT_MS) });
  return {
    async start(name, input) {
      const command = new StartExecutionCommand({ stateMachineArn, name, input: JSON.stringify(input) });
      await client.send(command, inTime()).catch((error: unknown) => {
        if (!(error instanceof ExecutionAlreadyExists)) throw error;
      });
    },
    async status(name): Promise<ExecutionStatus> {
      const executionArn = `${stateMachineArn.replace(':stateMachine:', ':execution:')}:${name}`;
      try {
        const { status = '', error } = await client.send(
          new DescribeExecutionCommand({ executionArn }),
          inTime(),
        );
        const ending = ENDINGS[status];
        if (ending === undefined) return { kind: 'running' };
        return { kind: 'ended', how: error ? `${ending} (${error})` : ending };
      } catch (error) {
        if (error instanceof ExecutionDoesNotExist) return { kind: 'missing' };
        throw error;
      }
    },
  };
}
