import type { Process, World } from './world.ts';

const READ_FAULTS = ['slow request', 'slow answer', 'refused', 'cut body', 'killed before'] as const;
const WRITE_FAULTS = [
  'slow request',
  'slow answer',
  'refused',
  'false conflict',
  'lost answer',
  'sent twice',
  'timed out, lands late',
  'killed before',
  'killed after',
  'killed, lands late',
] as const;

export type Fault = (typeof READ_FAULTS | typeof WRITE_FAULTS)[number];
export const FAULTS: readonly Fault[] = [...new Set([...READ_FAULTS, ...WRITE_FAULTS])];

export interface Request<Answer> {
  readonly label: string;
  readonly isWrite: boolean;
  /** What the server does. It takes effect at once, and may be called twice, late or never. */
  readonly serve: () => Promise<Answer>;
  readonly error: (kind: 'throttled' | 'unavailable') => Error;
  /** The answer of a 409, which changes nothing. */
  readonly conflict?: Answer | undefined;
  readonly cut?: (answer: Answer) => Answer;
}

/** What a scenario knows about its own weak points. */
export interface Terrain {
  /** The choices for a run's longest delay: use the scenario's own time scales. */
  readonly delaysMs: readonly number[];
  /** Half of all runs aim their faults at the writes whose label holds one of these. */
  readonly hotspots: readonly string[];
  /** Faults that often strike any request, in place of those that a run would draw. */
  readonly everywhere?: readonly Fault[];
}

type Reply<Answer> = (answer: Promise<Answer>, delayMs?: number) => void;

/**
 * Carries requests between processes and servers, badly. Each run draws its own few kinds of fault and
 * their rates: a rare race is likelier in a run that has little else going wrong.
 */
export class Network {
  /** True while a request lands whose sender has died or given up on it. */
  isLandingLate = false;
  readonly #world: World;
  readonly #reads: { readonly rate: number; readonly faults: readonly Fault[] };
  readonly #writes: { readonly rate: number; readonly faults: readonly Fault[] };
  readonly #longestDelayMs: number;
  readonly #longestSkewMs: number;
  readonly #hotspot: string;
  #faultsLeft: number;

  constructor(world: World, { delaysMs, hotspots, everywhere }: Terrain) {
    const { chance } = world;
    const some = (faults: readonly Fault[]) => [
      chance.pick(faults),
      ...faults.filter(() => chance.odds(0.3)),
    ];
    this.#world = world;
    this.#reads = { rate: chance.pick([0, 0.01, 0.05]), faults: some(READ_FAULTS) };
    this.#hotspot = chance.odds(0.5) ? chance.pick(hotspots) : '';
    this.#writes = { rate: this.#hotspot ? 0.5 : chance.pick([0.05, 0.2, 0.4]), faults: some(WRITE_FAULTS) };
    if (everywhere) this.#reads = this.#writes = { rate: 0.1, faults: everywhere };
    this.#longestDelayMs = chance.pick(delaysMs);
    // S3 refuses a request from a clock that is more than 15 minutes off.
    this.#longestSkewMs = chance.pick([0, 0, 3000, 15 * 60_000]);
    this.#faultsLeft = chance.between(2, 16);
  }

  skewMs(): number {
    return this.#world.chance.between(-this.#longestSkewMs, this.#longestSkewMs);
  }

  /** No request fails from now on. */
  heal(): void {
    this.#faultsLeft = 0;
  }

  /** Runs a script to its end, with no fault meanwhile. */
  async calmly(script: () => Promise<void>): Promise<void> {
    const faultsLeft = this.#faultsLeft;
    this.heal();
    this.#world.act('a calm job', () => this.#world.wait(1).then(script));
    await this.#world.runToRest();
    this.#faultsLeft = faultsLeft;
  }

  send<Answer>(from: Process, request: Request<Answer>): Promise<Answer> {
    return new Promise((resolve, reject) => {
      if (!from.isAlive) return;
      const reply: Reply<Answer> = (answer, delayMs = this.#usualMs()) => {
        answer.catch(() => undefined);
        this.#world.after(delayMs, () => from.isAlive && answer.then(resolve, reject));
      };
      const fault = this.#draw(request);
      if (fault) this.#world.count(fault);
      if (fault) this.#world.note(from.name, `[${fault}] ${request.label}`);
      const delayMs = fault === 'slow request' ? this.#longMs() : this.#usualMs();
      this.#world.after(delayMs, () => this.#arrive(from, request, fault, reply));
    });
  }

  #arrive<Answer>(from: Process, request: Request<Answer>, fault: Fault | undefined, reply: Reply<Answer>) {
    const serve = (isLate = !from.isAlive): Promise<Answer> => {
      this.#world.note(from.name, isLate ? `${request.label} lands late` : request.label);
      this.isLandingLate = isLate;
      const answer = request.serve();
      this.isLandingLate = false;
      answer.catch(() => undefined);
      return answer;
    };
    if (fault?.endsWith('lands late')) this.#world.after(this.#longMs(), () => serve(true));
    if (fault === 'lost answer' || fault === 'sent twice' || fault === 'killed after') serve();

    if (fault?.startsWith('killed')) from.kill();
    else if (fault === 'refused') reply(Promise.reject(request.error('throttled')));
    else if (fault === 'false conflict') reply(Promise.resolve(request.conflict as Answer));
    else if (fault === 'sent twice') this.#world.after(this.#longMs(), () => reply(serve()));
    else if (fault === 'slow answer') reply(serve(), this.#longMs());
    else if (fault === 'cut body') reply(serve().then(request.cut));
    else if (fault === undefined || fault === 'slow request') reply(serve());
    else reply(Promise.reject(request.error('unavailable')));
  }

  #draw<Answer>(request: Request<Answer>): Fault | undefined {
    const { chance } = this.#world;
    const { rate, faults } = request.isWrite ? this.#writes : this.#reads;
    if (this.#faultsLeft === 0 || !chance.odds(rate)) return undefined;
    if (request.isWrite && !request.label.includes(this.#hotspot)) return undefined;
    const fault = chance.pick(faults);
    if (fault === 'false conflict' && request.conflict === undefined) return undefined;
    if (fault === 'cut body' && !request.cut) return undefined;
    this.#faultsLeft -= 1;
    return fault;
  }

  #usualMs(): number {
    return this.#world.chance.between(1, 20);
  }

  #longMs(): number {
    return this.#world.chance.between(20, this.#longestDelayMs);
  }
}
