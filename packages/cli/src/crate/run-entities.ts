import { readLocation } from '@baler/exchange';
import type { Crate, Entity } from '@baler/ro-crate';
import { type Invocation, UsageError, type Verdict } from '../command.ts';
import { exactJson, labelled } from '../inspect/inspecting.ts';
import type { RegistryFlags } from '../inspect/package-flags.ts';
import { isRootId } from './assignments.ts';
import { atLocation } from './at-location.ts';
import type { ListFlags } from './flags.ts';

export function runList(
  [where = '']: readonly string[],
  flags: ListFlags,
  invocation: Invocation,
): Promise<Verdict> {
  return atLocation(where, flags, invocation, async (location) => {
    const wanted = flags.type?.map((type) => type.toLowerCase());
    const rows = (await readLocation(location))
      .entities()
      .filter(({ types }) => !wanted || types.some((type) => wanted.includes(type.toLowerCase())))
      .map((entity) => ({ id: entity.id, types: entity.types, name: entity.text('name') ?? null }));
    await invocation.output.list(rows, ({ id, types, name }) =>
      [id, types.join(','), name ?? ''].join('  ').trimEnd(),
    );
    return 'ok';
  });
}

export function runGet(
  [where = '', id = '']: readonly string[],
  flags: RegistryFlags,
  invocation: Invocation,
): Promise<Verdict> {
  return atLocation(where, flags, invocation, async (location) => {
    const members = [...entityIn(await readLocation(location), id).json];
    await invocation.output.report(
      Object.fromEntries(members.map(([name, value]) => [name, exactJson(value)])),
      members.map(([name, value]) =>
        labelled(name, typeof value === 'string' ? value : String(exactJson(value))),
      ),
    );
    return 'ok';
  });
}

function entityIn(crate: Crate, id: string): Entity {
  const entity = isRootId(id) ? crate.root : (crate.get(id) ?? crate.at(id) ?? crate.get(`#${id}`));
  if (entity) return entity;
  throw new UsageError(`The crate has no entity ${JSON.stringify(id)}. "baler crate ls" lists their ids.`);
}
