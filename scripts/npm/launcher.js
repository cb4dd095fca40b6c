// Starts one of goplex's commands from the optional package for this system.
"use strict";

const { spawn, spawnSync } = require("node:child_process");
const os = require("node:os");
const path = require("node:path");

const system = `${process.platform}-${process.arch}`;

function fail(message) {
  console.error(`goplex: ${message}`);
  process.exit(1);
}

function findCopy() {
  const name = `goplex-${system}`;
  if (!require("./package.json").optionalDependencies[name]) {
    fail(`there is no package for ${system}; build goplex from its source`);
  }
  try {
    return path.dirname(require.resolve(`${name}/package.json`));
  } catch {
    return fail(`the package ${name} is missing; install goplex again, without --omit=optional`);
  }
}

// Setup writes its own path into clients' files, and npm may empty the cache that npx runs from.
function lastingCopy(copy) {
  if (process.platform === "win32") {
    fail('npx keeps no lasting copy; run "npm install -g goplex", then "goplex setup"');
  }
  if (spawnSync(path.join(copy, "libexec", "install"), ["--from", copy], { stdio: "inherit" }).status !== 0) {
    process.exit(1);
  }
  return path.join(os.homedir(), ".local");
}

// cmd.exe gives meaning to many characters, so the path and the arguments travel in the environment.
function spawnOnWindows(copy, args) {
  const env = { ...process.env, GOPLEX_LAUNCHER: path.join(copy, "bin", "goplex.cmd") };
  const [subcommand, ...rest] = /^[a-z]+$/.test(args[0] ?? "") ? args : ["", ...args];
  rest.forEach((argument, index) => (env[`GOPLEX_ARGUMENT_${index}`] = argument));
  delete env[`GOPLEX_ARGUMENT_${rest.length}`];
  const line = `""%GOPLEX_LAUNCHER%" ${subcommand} --arguments-in-environment"`;
  return spawn(process.env.ComSpec, ["/d", "/s", "/c", line], { env, stdio: "inherit", windowsVerbatimArguments: true });
}

function spawnOnUnix(copy, args) {
  const launcher = path.join(copy, "bin", "goplex");
  // From Node 22.15 on, goplex takes the place of this process.
  process.execve?.(launcher, [launcher, ...args], process.env);
  return spawn(launcher, args, { stdio: "inherit" });
}

module.exports = function start(...subcommand) {
  const args = [...subcommand, ...process.argv.slice(2)];
  let copy = findCopy();
  const writesItsPath = args[0] === "setup" && !args.some((word) => /^--?(remove|dry-run|h|help)$/.test(word));
  if (writesItsPath && copy.split(path.sep).includes("_npx")) {
    copy = lastingCopy(copy);
  }
  const child = process.platform === "win32" ? spawnOnWindows(copy, args) : spawnOnUnix(copy, args);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(signal, () => child.kill(signal));
  }
  child.on("error", (error) => fail(error.message));
  child.on("exit", (code, signal) => process.exit(code ?? 128 + os.constants.signals[signal]));
};
