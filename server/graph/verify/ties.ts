import type { Diagnostic } from '../../model/diagnostic.js';
import type { TestResult } from '../../model/evidence.js';
import { append } from '../../model/lists.js';
import type { SourceItem } from '../../model/source.js';
import { describeLocation } from '../../model/span.js';
import { nameOf } from '../nodes.js';
import type { CodeLink, Graph, GraphNode, GraphSource } from '../types.js';
import { ambiguous, ambiguousPath, listOf } from './ambiguity.js';
import type { SourceFinder } from './paths.js';
import { functionsOf } from './test-code.js';
import { agreement, reportedNames, stepsOf } from './test-names.js';

type Subject = SourceItem | GraphNode;

/** Something that a result may be for, under one of its names. */
interface Candidate {
  subject: Subject;
  label: string;
  steps: string[];
  source?: GraphSource;
  /** A requirement depends on it, so doubt about it is worth a warning. */
  matters: boolean;
}

interface Claim {
  result: TestResult;
  candidate: Candidate;
  /** Higher for a closer match. */
  strength: number;
}

const BY_LINE = 0;
const IN_FILE = Number.MAX_SAFE_INTEGER;
const RENAME = 'Give the tests different names, or use a report that names the file of each test.';

/** Works out which function, node or file each result is for. */
export class Ties {
  /** The results of each test function and each test node. */
  readonly results = new Map<Subject, TestResult[]>();
  /** Results for a file but for none of its functions: those of a script, or in a language that isn't parsed. */
  readonly inFile = new Map<GraphSource, TestResult[]>();
  readonly #byName = new Map<string, Candidate[]>();
  readonly #bySource = new Map<GraphSource, Candidate[]>();
  readonly #nodes = new Map<string, Candidate[]>();
  readonly #finder: SourceFinder;
  readonly #diagnostics: Diagnostic[];

  constructor(graph: Graph, testLinks: Iterable<CodeLink>, finder: SourceFinder, diagnostics: Diagnostic[]) {
    this.#finder = finder;
    this.#diagnostics = diagnostics;
    const linked = new Set([...testLinks].flatMap(functionsOf));
    for (const source of graph.sources.values()) {
      const items = source.scan?.items ?? [];
      const suites = items.flatMap(({ suite }) => suite ?? []);
      for (const item of items) {
        if (item.kind !== 'test' && !linked.has(item)) continue;
        for (const steps of reportedNames(source, item, suites)) {
          const label = `${item.name} (${source.file}:${item.code.line})`;
          const candidate = { subject: item, label, steps, source, matters: linked.has(item) };
          append(this.#byName, steps.at(-1) ?? '', candidate);
          append(this.#bySource, source, candidate);
        }
      }
    }
    for (const node of graph.nodes.filter(({ verification }) => verification.isTest)) {
      const candidate = {
        subject: node,
        label: `${nameOf(node)} (${describeLocation(node.at)})`,
        steps: [],
        matters: true,
      };
      for (const name of new Set([node.uid, node.mid, node.title?.trim()]))
        if (name) append(this.#nodes, name, candidate);
    }
  }

  /** Ties the results of one report, whose relative paths start from `root`. */
  add(results: readonly TestResult[], root: string): void {
    const claims = new Map<Subject, Claim[]>();
    const doubted = new Set<string>();
    const doubt = (key: string, diagnostic: Diagnostic): void => {
      if (!doubted.has(key)) this.#diagnostics.push(diagnostic);
      doubted.add(key);
    };
    /** Stakes a claim if the matches are all one thing. */
    const stake = (result: TestResult, matches: Claim[], quiet = false): boolean => {
      const rivals = [...new Map(matches.map(({ candidate }) => [candidate.subject, candidate])).values()];
      if (matches[0] && rivals.length === 1) append(claims, matches[0].candidate.subject, matches[0]);
      else if (!quiet && rivals.some(({ matters }) => matters)) {
        const message = `${result.name} could be any of ${listOf(rivals.map(({ label }) => label))}, so it counts for none`;
        doubt(`name ${result.names[0]}`, ambiguous(result.at, message, RENAME));
      }
      return rivals.length === 1;
    };

    for (const result of results) {
      const sources = result.file === undefined ? undefined : this.#finder.find(result.file, root);
      const matches = this.#matchCode(result, sources);
      const tied = stake(result, matches);
      stake(result, this.#matchNodes(result), tied);
      if (matches.length) continue;
      const files = sources ?? (result.program ? this.#finder.find(result.program, root, true) : []);
      const path = result.file ?? result.program ?? '';
      if (files[0] && files.length === 1) append(this.inFile, files[0], result);
      else if (files.some(({ links }) => links.length)) doubt(`path ${path}`, ambiguousPath(result.at, path, files));
    }
    for (const [subject, rivals] of claims) this.#settle(subject, rivals);
  }

  #matchCode(result: TestResult, sources: GraphSource[] | undefined): Claim[] {
    for (const [rank, name] of result.names.entries()) {
      const steps = stepsOf(name);
      const named = (this.#byName.get(steps.at(-1) ?? '') ?? [])
        .filter(({ source }) => !sources || (source && sources.includes(source)))
        .map((candidate) => ({ result, candidate, strength: agreement(steps, candidate.steps) }));
      const most = named.reduce((best, { strength }) => Math.max(best, strength), 0);
      if (!most) continue;
      const best = named.filter(({ strength }) => strength === most);
      const exact = sources && best.length > 1 ? best.filter(({ candidate }) => holdsLine(candidate, result)) : [];
      return (exact.length ? exact : best).map((claim) => ({
        ...claim,
        strength: sources ? IN_FILE : most + 1 / (rank + 2),
      }));
    }
    return (sources ?? [])
      .flatMap((source) => this.#bySource.get(source) ?? [])
      .filter((candidate) => holdsLine(candidate, result))
      .map((candidate) => ({ result, candidate, strength: BY_LINE }));
  }

  #matchNodes(result: TestResult): Claim[] {
    const names = [result.name, ...result.names, result.title ?? ''];
    const rank = names.findIndex((name) => this.#nodes.has(name));
    const strength = rank === names.length - 1 ? 1 : 2;
    return (this.#nodes.get(names[rank] ?? '') ?? []).map((candidate) => ({ result, candidate, strength }));
  }

  /** Tests of different suites may share a name, and then only the closest match is this one's, if there is one. */
  #settle(subject: Subject, claims: Claim[]): void {
    const most = claims.reduce((best, { strength }) => Math.max(best, strength), 0);
    const best = claims.filter(({ strength }) => strength === most);
    const other =
      most === IN_FILE ? undefined : best.find(({ result }) => result.names[0] !== best[0]?.result.names[0]);
    if (!other) {
      for (const { result } of best) append(this.results, subject, result);
    } else if (other.candidate.matters) {
      const names = listOf([...new Set(best.map(({ result }) => result.names[0] ?? result.name))]);
      this.#diagnostics.push(
        ambiguous(other.result.at, `${names} could each be ${other.candidate.label}, so none counts`, RENAME),
      );
    }
  }
}

const holdsLine = ({ subject }: Candidate, { line }: TestResult): boolean =>
  line !== undefined && 'begin' in subject && subject.begin <= line && line <= subject.end;
