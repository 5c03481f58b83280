import type { CrateSummary, Validation } from '@baler/ro-crate';
import { formatCount, formatInteger } from '@baler/store/quantities';
import { labelled } from '../inspect/inspecting.ts';

type Row = [label: string, values: readonly (string | undefined)[], total?: number | undefined];

function shortfall(shown: number, total: number | undefined): string | undefined {
  return total === undefined ? undefined : `(${shown} of ${formatInteger(total)} shown)`;
}

function joined(...parts: readonly (string | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

export function describeSummary(
  summary: CrateSummary & { readonly subcrates?: readonly string[] },
): string[] {
  const { pipeline, run, runs = [run], counts, totals = {} } = summary;
  const parameters = Object.entries(summary.parameters ?? {}).map(([name, value]) => `${name} = ${value}`);
  const rows: Row[] = [
    ['name', [summary.name]],
    ['description', [summary.description?.replace(/\s+/g, ' ')]],
    ['root', [summary.root_id]],
    ['RO-Crate', [summary.crate_version]],
    ['profiles', summary.profiles, totals.profiles],
    ['licence', summary.licenses ?? [summary.license], totals.licenses],
    ['published', [summary.date_published]],
    ['people', summary.people.map(({ name, id }) => joined(name, id)), totals.people],
    ['pipeline', [joined(pipeline?.name, pipeline?.version), pipeline?.url]],
    ['language', [joined(pipeline?.language, pipeline?.language_version)]],
    ...runs.flatMap((each): Row[] => [
      ['run', [joined(each?.name ?? each?.id, each?.status)]],
      ['started', [each?.start_time]],
      ['ended', [each?.end_time]],
    ]),
    ['runs', [shortfall(runs.length, totals.runs)]],
    ['parameters', parameters, totals.parameters],
    ['', [summary.runs && summary.parameters && "(the first run's parameters)"]],
    ['test suites', (summary.test_suites ?? []).map(({ id, name }) => name ?? id), totals.test_suites],
    ['describes', [`${formatCount(counts.files, 'file')}, ${formatCount(counts.folders, 'folder')}`]],
    ['subcrates', summary.subcrates ?? []],
    ['', [summary.truncated && 'Long values and lists were cut.']],
  ];
  return rows.flatMap(([label, values, total]) =>
    [...values, shortfall(values.length, total)]
      .filter(Boolean)
      .map((value, index) => labelled(index === 0 ? label : '', value ?? '')),
  );
}

export function describeValidation({ valid, profiles, findings, omitted }: Validation): string[] {
  const against = profiles.length > 0 ? `, checked as ${profiles.join(', ')}` : '';
  return [
    ...findings.map(({ severity, rule, entity, message }) =>
      labelled(`${severity} ${rule}`, entity === null ? message : `${entity}: ${message}`),
    ),
    ...(omitted > 0 ? [`${formatCount(omitted, 'more finding')} not listed`] : []),
    `${valid ? 'valid' : 'not valid'}${against}`,
  ];
}
