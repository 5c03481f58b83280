import type { CrateSummary, Validation } from '@baler/ro-crate';
import { formatCount } from '@baler/store';
import { labelled } from '../inspect/inspecting.ts';

function joined(...parts: readonly (string | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

export function describeSummary(summary: CrateSummary): string[] {
  const { pipeline, run, counts } = summary;
  const rows: [label: string, values: readonly (string | undefined)[]][] = [
    ['name', [summary.name]],
    ['description', [summary.description?.replace(/\s+/g, ' ')]],
    ['root', [summary.root_id]],
    ['RO-Crate', [summary.crate_version]],
    ['profiles', summary.profiles],
    ['licence', [summary.license]],
    ['published', [summary.date_published]],
    ['people', summary.people.map(({ name, id }) => joined(name, id))],
    ['pipeline', [joined(pipeline?.name, pipeline?.version), pipeline?.url]],
    ['language', [joined(pipeline?.language, pipeline?.language_version)]],
    ['run', [joined(run?.name ?? run?.id, run?.status)]],
    ['started', [run?.start_time]],
    ['ended', [run?.end_time]],
    ['parameters', Object.entries(summary.parameters ?? {}).map(([name, value]) => `${name} = ${value}`)],
    ['test suites', (summary.test_suites ?? []).map(({ id, name }) => name ?? id)],
    ['describes', [`${formatCount(counts.files, 'file')}, ${formatCount(counts.folders, 'folder')}`]],
    ['', [summary.truncated && 'Long values and lists were cut.']],
  ];
  return rows.flatMap(([label, values]) =>
    values.filter(Boolean).map((value, index) => labelled(index === 0 ? label : '', value ?? '')),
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
