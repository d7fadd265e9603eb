import type { Library } from '../../target';

export const DEPS = 'deps in mix.exs, then run mix deps.get';

type Lines = ReturnType<Library['install']>[number];

export function testDependency(name: string, requirement: string): Lines {
  return { file: DEPS, lines: [`{:${name}, "~> ${requirement}", only: :test, runtime: false}`] };
}

export function testConfig(...lines: string[]): Lines {
  return { file: 'config/test.exs', lines };
}

export function testHelper(...lines: string[]): Lines {
  return { file: 'test/test_helper.exs', lines };
}
