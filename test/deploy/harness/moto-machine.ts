import { CreateStateMachineCommand, DeleteStateMachineCommand, SFNClient } from '@aws-sdk/client-sfn';
import type { Moto } from '../../support/moto.ts';
import type { Deployment } from './deployment.ts';
import { type Json, resourceOf } from './template.ts';

/** moto's CloudFormation knows only its inert Step Functions. After this, `renewMachine` gives one to the interpreter. */
export async function interpretMachines({ endpoint }: Moto): Promise<void> {
  await fetch(`${endpoint}/moto-api/config`, {
    method: 'POST',
    body: JSON.stringify({ stepfunctions: { execute_state_machine: true } }),
    headers: { 'content-type': 'application/json' },
  });
}

export function synthesisedMachine({ resolve, template }: Deployment): Json {
  return resolve(resourceOf(template, 'AWS::StepFunctions::StateMachine').Properties);
}

/** The interpreter copies a machine at each start, and cannot copy one that has run. */
export async function renewMachine(moto: Moto, stack: Deployment): Promise<void> {
  const sfn = new SFNClient(moto);
  const { DefinitionString: definition, RoleArn: roleArn } = synthesisedMachine(stack);
  const stateMachineArn = stack.outputs.StateMachineArn;
  await sfn.send(new DeleteStateMachineCommand({ stateMachineArn }));
  await sfn.send(
    new CreateStateMachineCommand({ name: stateMachineArn.split(':').at(-1), definition, roleArn }),
  );
}
