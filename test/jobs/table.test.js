/** The job table on its own, at a size that real processes would make slow. */
import assert from "node:assert/strict";
import { it } from "node:test";
import { Job, JobTable } from "../../src/state/jobs.ts";

const command = { kind: "List", commands: [], start: 0, end: 0, line: 1 };

function start(table, pid) {
  const job = new Job(command, "background", false, false);
  job.add(pid, command);
  table.add(job, "/");
  return job;
}

function end(table, job, status) {
  Object.assign(job.processes[0], { state: "done", status });
  table.update(job);
}

it("stays bounded over 100,000 jobs that nobody waits for, and knows the recent statuses", () => {
  const table = new JobTable();
  const lasting = start(table, 1);
  for (let pid = 2; pid <= 100_000; pid++) end(table, start(table, pid), pid % 256);
  assert.ok(table.size <= 8193);
  assert.equal(table.numbered(1), lasting);
  assert.equal(table.ofProcess(100_000).status, 100_000 % 256);
  assert.equal(table.rememberedStatus(70_001), 70_001 % 256);
  assert.equal(table.rememberedStatus(2), undefined);
});

it("a pid that is used again names the newer job", () => {
  const table = new JobTable();
  const old = start(table, 7);
  end(table, old, 1);
  const fresh = start(table, 7);
  table.remove(old);
  assert.equal(table.ofProcess(7), fresh);
});
