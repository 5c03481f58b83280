export interface Safeguard {
  readonly name: string;
  /** Under packages/. */
  readonly file: string;
  /** Each replaces text that must occur exactly once. */
  readonly removal: readonly (readonly [from: string, to: string])[];
  readonly scenario: string;
  /** Where to begin the search for a rare schedule. */
  readonly firstSeed?: number;
  /** The simulation must report one of these rules as broken. */
  readonly breaks: readonly string[];
}

const COMMIT: readonly Safeguard[] = [
  {
    name: 'the compare-and-swap of the head',
    file: 'store/src/records/stored-record.ts',
    removal: [['{ condition, contentType', '{ contentType']],
    scenario: 'races',
    breaks: ['one pointer', 'newest wins', 'no repeat'],
  },
  {
    name: "an unchanged job's advance of the head",
    file: 'registry/src/commit/commit.ts',
    removal: [['const revisions =', "if (isUnchanged) return 'unchanged';\nconst revisions ="]],
    scenario: 'seesaw',
    breaks: ['newest wins', 'true report'],
  },
  {
    name: 'the comparison with latest',
    file: 'registry/src/commit/commit.ts',
    removal: [['topHash === base.latest', 'false']],
    scenario: 'races',
    breaks: ['no repeat'],
  },
  {
    name: 'storing the manifest first',
    file: 'registry/src/write/ensure-manifest.ts',
    removal: [
      [
        'await uploadManifest(pkg, registry, content, existing)',
        'uploadManifest(pkg, registry, content, existing).catch(() => false)',
      ],
    ],
    scenario: 'races',
    breaks: ['whole manifest'],
  },
  {
    name: "finishing a dead job's commit",
    file: 'registry/src/commit/base.ts',
    removal: [['head && !head.value.published', 'false']],
    scenario: 'races',
    breaks: ['one pointer', 'newest wins', 'no repeat'],
  },
  {
    name: "a retry's lookup of its own revision",
    file: 'registry/src/commit/own-revision.ts',
    removal: [['job === jobId', 'false']],
    scenario: 'races',
    breaks: ['true report', 'one pointer'],
  },
  {
    name: 'that lookup on the pointers, once the head has forgotten',
    file: 'registry/src/commit/own-revision.ts',
    removal: [['isPointerOf(pointer, jobId)', 'false']],
    scenario: 'backlog',
    breaks: ['true report', 'one pointer'],
  },
  {
    name: "a joining job's advance of the head",
    file: 'registry/src/commit/join-winner.ts',
    removal: [['!isLater && base.head?.etag !== firstSeen', 'true']],
    scenario: 'seesaw',
    breaks: ['newest wins', 'true report'],
  },
];

const POINTERS: readonly Safeguard[] = [
  {
    name: 'If-None-Match on a timestamp pointer',
    file: 'registry/src/commit/pointers.ts',
    removal: [['condition: { ifAbsent: true },', '']],
    scenario: 'races',
    breaks: ['one pointer'],
  },
  {
    name: 'dating a revision after the one before',
    file: 'registry/src/commit/commit.ts',
    removal: [
      [
        'await nextSecond(pkg, Math.max(secondOf(previous), lastRemoved(previous?.removed)))',
        'Math.floor(pkg.clock.nowMs() / 1000)',
      ],
    ],
    scenario: 'races',
    breaks: ['newest wins', 'no repeat'],
  },
  {
    name: 'If-Match on latest',
    file: 'registry/src/commit/pointers.ts',
    removal: [['{ condition, metadata:', '{ metadata:']],
    scenario: 'races',
    breaks: ['newest wins', 'push stands'],
  },
  {
    name: 'the re-read of the head after writing latest',
    file: 'registry/src/commit/publish.ts',
    removal: [
      [
        '(await swapHead(pkg, head, published)) !== undefined',
        '(await swapHead(pkg, head, published), true)',
      ],
    ],
    scenario: 'seesaw',
    breaks: ['newest wins'],
  },
  {
    name: 'the stamp on latest',
    file: 'registry/src/commit/base.ts',
    removal: [['latest.stamp >= second', 'true']],
    scenario: 'seesaw',
    breaks: ['newest wins', 'no repeat'],
  },
  {
    name: "giving way to another writer's later push",
    file: 'registry/src/commit/publish.ts',
    removal: [['await overtakingHash(pkg, head, latest)', 'undefined']],
    scenario: 'beside-quilt3',
    breaks: ['push stands'],
  },
  {
    name: "the head's note of the hash that it replaces",
    file: 'registry/src/commit/publish.ts',
    removal: [['latest.topHash !== head.value.replaces', 'false']],
    scenario: 'beside-quilt3',
    breaks: ['push stands'],
  },
];

const HASHES: readonly Safeguard[] = [
  {
    name: 'If-Match on reads, with the check of the ETag that comes back',
    file: 'pack/src/hashes/read-listed.ts',
    removal: [
      ['object.versionId === undefined ? file.etag : undefined', 'undefined'],
      ['content.etag === ifMatch', 'true'],
    ],
    scenario: 'churn',
    breaks: ['right hash', 'newest wins'],
  },
  {
    name: 'matching a known hash on its ETag',
    file: 'pack/src/hashes/known-hashes.ts',
    removal: [['row.etag === file.etag', 'true']],
    scenario: 'races',
    breaks: ['newest wins'],
  },
  {
    name: 'reading the listed version',
    file: 'pack/src/hashes/read-listed.ts',
    removal: [['store.read(object,', 'store.read({ ...object, versionId: undefined },']],
    scenario: 'churn',
    breaks: ['right hash'],
  },
  {
    name: 'keeping newer pins',
    file: 'registry/src/write/ensure-manifest.ts',
    removal: [['await storedPinsAreNewer(pkg, draft)', 'false']],
    scenario: 'reuploads',
    breaks: ['newest pins'],
  },
];

const JOBS: readonly Safeguard[] = [
  {
    name: "a new job's open marker",
    file: 'service/src/consumer/take-job.ts',
    removal: [['await state.write(openMarkerKey(job));', '']],
    scenario: 'messages',
    breaks: ['no job open', 'no event lost', 'no job lost'],
  },
  {
    name: "the expiry of a dead worker's lease",
    file: 'service/src/sweeper/sweep-jobs.ts',
    removal: [['state.expires_ms > nowMs', 'true']],
    scenario: 'messages',
    breaks: ['no job open'],
  },
  {
    name: 'keeping the marker until the event is sent',
    file: 'service/src/jobs/close-job.ts',
    removal: [
      [
        'await stack.state.write(finishedMarkerKey(job));',
        'await stack.state.write(finishedMarkerKey(job)); await stack.state.delete([openMarkerKey(job)]);',
      ],
    ],
    scenario: 'messages',
    breaks: ['no event lost'],
  },
  {
    name: "a stalled worker's check that the job is still its own",
    file: 'service/src/jobs/lease.ts',
    removal: [['async confirm(): Promise<void> {', 'async confirm(): Promise<void> { return;']],
    scenario: 'takeovers',
    breaks: ['true report'],
  },
  {
    name: 'the compare-and-swap of a job record',
    file: 'store/src/records/stored-record.ts',
    removal: [
      [
        '{ condition, contentType',
        "{ condition: format.what === 'job record' ? undefined : condition, contentType",
      ],
    ],
    scenario: 'messages',
    breaks: ['ends once', 'no job open'],
  },
  {
    name: "the generation in a finished job's marker",
    file: 'service/src/state/job-index.ts',
    removal: [['{runOf(job)}', '{runOf({ ...job, generation: 1 })}']],
    scenario: 'retries',
    breaks: ['no job lost'],
  },
  {
    name: "the generation in a parked folder's marker",
    file: 'service/src/watches/window.ts',
    removal: [['return `${PARKED_PREFIX', 'generation = 1; return `${PARKED_PREFIX']],
    scenario: 'watches',
    breaks: ['no job lost'],
  },
];

const LARGE_JOBS: readonly Safeguard[] = [
  {
    name: "a listing step's check that the job is still its own",
    file: 'service/src/fan-out/list-step.ts',
    removal: [['await context.confirmOwnership();', '']],
    scenario: 'large-takeovers',
    firstSeed: 11_800,
    breaks: ['true report'],
  },
  {
    name: "a late task's check that the job is still open",
    file: 'service/src/fan-out/execution.ts',
    removal: [
      ['if (!job || execution?.token !== token) return', 'if (!job) return'],
      ['execution.bytes_read + ', ''],
    ],
    scenario: 'large-jobs',
    breaks: ['ends once'],
  },
  {
    name: 'closing the job of a stopped execution',
    file: 'service/src/fan-out/execution.ts',
    removal: [["status.kind === 'ended'", 'false']],
    scenario: 'large-jobs',
    breaks: ['no job open'],
  },
  {
    name: 'starting an execution that a crash kept from starting',
    file: 'service/src/fan-out/execution.ts',
    removal: [["status.kind === 'missing'", 'false']],
    scenario: 'large-jobs',
    breaks: ['no job open'],
  },
];

const ofEdits = (name: string, file: string, from: string, to: string, ...breaks: string[]): Safeguard => ({
  name,
  file,
  removal: [[from, to]],
  scenario: 'edits',
  breaks,
});

const KEPT = 'pack/src/kept-edits/kept-edits.ts';
const EDITS: readonly Safeguard[] = [
  ofEdits(
    "a slow request's look for a later one",
    KEPT,
    'if (isSuperseded(',
    'if (false && isSuperseded(',
    'last sent wins',
    'no edit lost',
  ),
  ofEdits(
    'the pointer that restores the later request',
    'registry/src/commit/commit.ts',
    'proposal.isSuperseded && !isUnchanged',
    'false',
    'last sent wins',
    'no edit lost',
  ),
  ofEdits(
    "a superseded job's own pointer",
    'registry/src/commit/publish.ts',
    'isPair ? 2 : 1',
    '1',
    'one pointer',
  ),
  ofEdits(
    "an unchanged request's rank",
    'registry/src/commit/commit.ts',
    'edits: proposal.edits',
    'edits: isUnchanged ? previous?.edits : proposal.edits',
    'last sent wins',
  ),
  ofEdits(
    "a slow request's care for later edits",
    KEPT,
    '|| ranksAfter(editMs, rankMs)',
    '',
    'no edit lost',
    'last sent wins',
  ),
  ofEdits(
    "an automatic job's care for edits",
    KEPT,
    'request.keepEdits || ranksAfter(',
    'ranksAfter(',
    'no edit lost',
    'last sent wins',
  ),
  ofEdits(
    "a slow edit's care for later keys",
    'registry/src/revise/write-edit.ts',
    'ranksAfter(earlierMs, rankMs)',
    'false',
    'last sent wins',
    'no edit lost',
  ),
  ofEdits(
    "a slow edit's care for later files",
    'registry/src/revise/change-files.ts',
    'isOutranked ||= !isAllowed;',
    'return true;',
    'last sent wins',
    'no edit lost',
  ),
  ofEdits(
    'the warnings that a retry recalls',
    'registry/src/edits/note-edits.ts',
    'job === jobId',
    'false',
    'no edit lost',
  ),
  ofEdits(
    'storing the list of edits first',
    'registry/src/edits/edit-list.ts',
    'return retryConflicts(',
    'return ((...retry) => (retryConflicts(...retry).catch(() => 0), name))(',
    'no edit lost',
    'last sent wins',
  ),
  ofEdits(
    "keeping the list after another program's push",
    'registry/src/revise/adopt-edits.ts',
    'list && note?.source === source',
    'false',
    'no edit lost',
  ),
  ofEdits(
    "adopting another program's metadata",
    'registry/src/revise/standing-edits.ts',
    'listed && note?.top_hash === latest',
    'listed && note',
    'no edit lost',
  ),
  ofEdits(
    "an edit's check of its parent",
    'pack/src/edit/edit-package.ts',
    'latest?.startsWith(parent)',
    'true',
    'one child',
  ),
  ofEdits(
    "a retried edit's lookup of its own revision",
    'pack/src/edit/edit-package.ts',
    'committed !== undefined',
    'false',
    'true report',
    'one pointer',
  ),
];

const RULES: readonly Safeguard[] = [
  {
    name: "the other triggers' exclusions",
    file: 'service/src/rules/compose.ts',
    removal: [['isAutomatic && isSamePackage', 'false']],
    scenario: 'triggers',
    breaks: ['stays out'],
  },
  {
    name: "the rules in a job's record",
    file: 'service/src/state/job-record.ts',
    removal: [['job.trigger, job.rules', 'job.trigger']],
    scenario: 'triggers',
    breaks: ['stays out'],
  },
];

function ofCuration(name: string, file: string, from: string, to: string, ...breaks: string[]): Safeguard {
  return { name, file: `registry/src/${file}`, removal: [[from, to]], scenario: 'curation', breaks };
}

const CURATION: readonly Safeguard[] = [
  ofCuration(
    "rm's look at the tags",
    'curate/remove.ts',
    'refuseTagged(pkg, head, choice);',
    '',
    'tag stands',
  ),
  ofCuration(
    "a tag's look at removals",
    'curate/tags.ts',
    'await refuseRemoved(pkg, base, topHash);',
    '',
    'tag stands',
  ),
  ofCuration(
    'the marker of a tagged manifest',
    'curate/tags.ts',
    'await announceTag(pkg, topHash);',
    '',
    'tag stands',
  ),
  ofCuration(
    'the fence against earlier repointings',
    'curate/tags.ts',
    'await fenceOffRepointings(pkg, topHash);',
    '',
    'tag stands',
  ),
  ofCuration(
    'undoing a late write after a removal',
    'commit/removal.ts',
    'if (!removed) return true;',
    'if (!removed?.pending) return true;',
    'stays removed',
    'newest wins',
  ),
  ofCuration(
    "a copy's pins of its own",
    'transfer/copy-package.ts',
    "request.repin ? 'repin' : 'own'",
    "'shared'",
    'own pins',
  ),
];

export const SAFEGUARDS: readonly Safeguard[] = [
  ...COMMIT,
  ...POINTERS,
  ...HASHES,
  ...JOBS,
  ...LARGE_JOBS,
  ...EDITS,
  ...RULES,
  ...CURATION,
];
