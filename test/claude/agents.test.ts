import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BriefSchema, briefOf } from '../../reporters/brief.js';
import { buildResults } from '../../src/core/runs/verdict.js';
import { createSite } from '../support/site.js';

test('init --agents adds to what is there, and a second run changes nothing', async () => {
  const own = { matcher: 'Edit', hooks: [{ type: 'command', command: 'lint' }] };
  const site = await createSite({
    '.mcp.json': '{\r\n\t"mcpServers": { "db": { "command": "db" } }\r\n}',
    '.claude/settings.json': JSON.stringify({ model: 'ours', hooks: { PostToolUse: [own] } }),
    'CLAUDE.md': '@AGENTS.md\n',
    'AGENTS.md': '# Rules\r\nBe brief.',
  });
  expect((await site.proctor(['init', '--agents'])).code).toBe(0);

  expect(site.read('.mcp.json')).toMatch(/^\{\r\n\t"mcpServers"[\s\S]*"db"[\s\S]*"--no-install"/);
  expect([site.read('CLAUDE.md'), site.read('AGENTS.md')]).toEqual([
    '@AGENTS.md\n',
    expect.stringMatching(/^# Rules\r\nBe brief\.\r\n\r\n[\s\S]*verify_fix/),
  ]);
  expect(site.read('.claude/skills/proctor/SKILL.md')).toMatch(/^---\nname: proctor\n/);
  const settings = JSON.parse(site.read('.claude/settings.json'));
  expect(settings).toMatchObject({ model: 'ours', hooks: { PostToolUse: [own, { matcher: 'Bash|PowerShell' }] } });
  const reminds = (command: string): boolean =>
    execFileSync('sh', ['-c', settings.hooks.PostToolUse[1].hooks[0].command], {
      env: { ...site.env, CLAUDE_PROJECT_DIR: site.dir },
      input: JSON.stringify({ tool_name: 'Bash', tool_input: { command } }),
    }).includes('additionalContext');
  const commands = ['git add . && git commit -m x', 'git -C web push', 'git log --grep commit', 'echo git push'];
  expect(commands.map(reminds)).toEqual([true, true, false, false]);
  expect(['git add .; if ($?) { git commit -m x }', '& git.exe push'].map(reminds)).toEqual([true, true]);
  // No shell has anything to expand in it.
  expect(settings.hooks.PostToolUse[1].hooks[0].command).not.toMatch(/[$%`]/);

  const released = { type: 'command', command: 'node "$CLAUDE_PROJECT_DIR/.claude/hooks/proctor-reminder.cjs"' };
  const hooks = { PostToolUse: [own, { matcher: 'Bash', hooks: [released] }] };
  site.write({ '.claude/settings.json': JSON.stringify({ model: 'ours', hooks }) });
  await site.proctor(['init', '--agents']);
  expect(JSON.parse(site.read('.claude/settings.json'))).toEqual(settings);

  site.write({ '.claude/skills/proctor/SKILL.md': 'Ours now.' });
  site.commit('Set up agents');
  expect((await site.proctor(['init', '--agents'])).stdout).toContain('nothing was changed');
  expect(site.git('status', '--short')).toBe('');
});

test('init --agents writes nothing where a file is broken, or leads out of the project', async () => {
  const site = await createSite({ '.claude/settings.json': '{ "hooks": ' });
  const broken = await site.proctor(['init', '--agents']);
  expect([broken.code, broken.stderr]).toEqual([2, expect.stringContaining('.claude/settings.json is not JSON')]);

  site.write({ '.claude': null });
  mkdirSync(`${site.dir}/../shared`);
  symlinkSync('../shared', `${site.dir}/.claude`);
  const linked = await site.proctor(['init', '--agents']);
  expect([linked.code, linked.stderr]).toEqual([2, expect.stringContaining('leads out of the project')]);
  expect([site.exists('.mcp.json'), readdirSync(`${site.dir}/../shared`)]).toEqual([false, []]);
});

test('a brief stays under 3 KB, counts the causes that it leaves out, and ends each fix prompt with verify-fix', () => {
  const texts = fc.array(fc.string({ unit: 'binary', maxLength: 600, size: 'max' }), { minLength: 1, maxLength: 30 });
  const holds = (all: string[]): void => {
    const triage = (text: string) =>
      ({
        class: 'application-bug',
        confidence: 'high',
        symptom: 'js-error',
        owner: 'frontend',
        location: text,
        error: text,
        snippet: '',
        reasoning: text,
        action: text,
      }) as const;
    const items = all.map((text, at) => ({
      id: `t-${at}`,
      what: text,
      category: 'frontend',
      status: 'fail' as const,
      evidence: text,
      command: text,
      triage: triage(text),
    }));
    const behaviour = all.map((text) => ({ url: '/', steps: [], before: text, after: text }));
    const brief = BriefSchema.parse(
      briefOf(buildResults({ run_id: 'r1', command: 'test', items, behaviour, notes: all })),
    );
    expect(Buffer.byteLength(`${JSON.stringify(brief)}\n`)).toBeLessThanOrEqual(3000);
    expect(brief.causes.length).toBeGreaterThan(0);
    expect(brief.causes.length + (brief.more_causes ?? 0)).toBe(all.length);
    for (const { fix_prompt } of brief.causes) expect(fix_prompt).toMatch(/npx proctor verify-fix r1$/);
  };
  fc.assert(fc.property(texts, holds), { seed: 7, numRuns: 25 });
});
