import { expect, it } from 'vitest';
import { createProgram } from './all.ts';
import released from './commands-02da25d.json' with { type: 'json' };

it.each(Object.entries(released))(
  'still has the released command %s, with each of its flags',
  (path, flags) => {
    const command = path
      .split(' ')
      .reduce((parent, name) => parent?.commands.find((child) => child.name() === name), createProgram());
    expect(command?.options.flatMap(({ short, long }) => [short, long])).toEqual(
      expect.arrayContaining(flags.split(' ')),
    );
  },
);
