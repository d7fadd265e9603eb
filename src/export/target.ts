import type { FlowData } from '../flow/data/data';
import type { Flow } from '../flow/flow';
import type { Step } from '../flow/step';
import type { Problem } from '../flow/target';
import type { Setup } from './setup';
import type { Plan } from './setup/plan';

export interface ExportOptions {
  /** A target's id. The default is `phoenix-test`. */
  target?: string;
  /** `my_app`, `MyApp` or `MyAppWeb`. */
  app?: string;
  /** The web module's exact name. It overrides `app`. */
  webModule?: string;
  /** The OTP app that holds the endpoint. The default comes from the web module's name. */
  otpApp?: string;
  /** The module that in-process tests `use`. The default is the web module's `ConnCase`. */
  caseTemplate?: string;
  /** The project's Ecto repo, for targets that check out the SQL sandbox by themselves. */
  repo?: string;
  /** False where the project's database cannot run tests at once. */
  async?: boolean;
  lineLength?: number;
  /** The project's libraries by Hex name. A library that is not here is taken to be current. */
  versions?: Record<string, string>;
  /** The path of the app's SQL sandbox route, for the `playwright` target. */
  sandbox?: string;
  /** Names the module and the file. The default is the first flow's name. */
  name?: string;
  /** What verifying found out for a flow's data. Without a plan, a test inserts all the rows. */
  plans?: Map<FlowData, Plan>;
  /** With false, a refusal does not name other targets, which takes an export to each. */
  explains?: boolean;
}

/** The options as a target gets them: checked, with the defaults filled in. */
export type Settings = ExportOptions &
  Required<Pick<ExportOptions, 'webModule' | 'otpApp' | 'caseTemplate' | 'async' | 'lineLength' | 'versions' | 'name'>>;

export type Verdict =
  | { kind: 'runs'; note?: string }
  /** It runs through `unwrap` or the like. `fix` is the change to the markup that would avoid that. */
  | { kind: 'workaround'; reason: string; fix?: string }
  /** `targets` are the ids of those that can run it, lightest first. */
  | { kind: 'refused'; reason: string; fix?: string; targets: string[] };

/** Takes a target's verdicts. A step with none runs as it is, and a step keeps the worst that it was given. */
export interface Report {
  note(step: Step, note: string): void;
  workaround(step: Step, problem: Problem): void;
  refuse(step: Step, problem: Problem): void;
}

/** A flow without its disabled steps, and the place for the verdicts on the rest. */
export interface Job {
  flow: Flow;
  report: Report;
  /** Present when the flow holds its data, and the target can set that up. */
  setup?: Setup;
}

export interface Library {
  /** Its name on Hex or npm. */
  name: string;
  /** Whether the target's code works with this version. Absent when any will do. */
  supports?(version: string): boolean;
  /** The lines to add to a project that lacks it, by file. */
  install(settings: Settings): { file: string; lines: string[] }[];
}

export interface ExportTarget {
  id: string;
  label: string;
  /** One sentence for a menu. */
  summary: string;
  language: 'elixir' | 'typescript' | 'json';
  library?: Library;
  /** What follows the name in a file's name, such as `_test.exs`. */
  suffix: string;
  print(jobs: Job[], settings: Settings): string;
}
