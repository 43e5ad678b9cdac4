// Fetches the jars of Temporal's test server, and compiles this folder's classes against them.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installed } from '../../../dist/cli/stack/cache.js';
import { fromCondaForge, INSTALLER_ADVICE } from '../../../dist/cli/stack/conda-forge.js';
import { findOnPath, runProgram } from '../../../dist/cli/stack/programs.js';

const VERSION = '1.31.0';
const COPY_JARS = 'org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy-dependencies';

/** The server mostly waits, so a parallel collector only costs. */
const JVM_FLAGS = '-XX:+UseSerialGC -XX:-UsePerfData -Xms64m';
/** With one thread, a parent hears that its child has started before it hears that it has ended. */
const IN_ORDER = '-Djava.util.concurrent.ForkJoinPool.common.parallelism=1';

const POM = `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>kaitsu</groupId><artifactId>jars</artifactId><version>1</version>
  <dependencies>
    <dependency><groupId>io.temporal</groupId><artifactId>temporal-test-server</artifactId><version>${VERSION}</version></dependency>
    <dependency><groupId>org.slf4j</groupId><artifactId>slf4j-nop</artifactId><version>1.7.36</version></dependency>
  </dependencies>
</project>`;

const HERE = dirname(fileURLToPath(import.meta.url));
const SOURCES = readdirSync(HERE)
  .filter((name) => name.endsWith('.java'))
  .map((name) => join(HERE, name));
const sourceHash = SOURCES.reduce(
  (hash, path) => hash.update(readFileSync(path)),
  createHash('sha256').update(JVM_FLAGS + IN_ORDER),
);

const JAVA_AND_MAVEN = {
  id: 'java-17-maven-3.9',
  sources: () => fromCondaForge('openjdk=17', 'maven=3.9'),
  advice: 'Put a JDK, 17 or later, and Maven on PATH.',
};

const jdkOnPath = () => ({ java: findOnPath('java'), javac: findOnPath('javac'), mvn: findOnPath('mvn') });

async function jdkFromCondaForge() {
  const folder = await installed(JAVA_AND_MAVEN);
  const JAVA_HOME = join(folder, 'lib/jvm');
  const [java, javac] = ['java', 'javac'].map((name) => join(JAVA_HOME, 'bin', name));
  return { java, javac, mvn: join(folder, 'bin/mvn'), env: { JAVA_HOME } };
}

const quoted = (word) => `'${word.replaceAll("'", `'\\''`)}'`;

async function install(folder, { java, javac, mvn, env }) {
  if (!java || !javac || !mvn) throw new Error('A JDK or Maven is not on PATH.');
  writeFileSync(join(folder, 'pom.xml'), POM);
  await runProgram([mvn, '--batch-mode', '--quiet', '--strict-checksums', COPY_JARS], {
    cwd: folder,
    env: { MAVEN_OPTS: JVM_FLAGS, ...process.env, ...env },
  });
  const [classes, jars] = [join(folder, 'classes'), join(folder, 'target/dependency/*')];
  await runProgram([javac, '-proc:none', '-cp', jars, '-d', classes, ...SOURCES]);
  const command = `${quoted(java)} ${JVM_FLAGS} ${IN_ORDER} -cp ${quoted(`${classes}:${jars}`)}`;
  const script = `#!/bin/sh\nexec ${command} io.temporal.internal.testservice.SkippingServer "$@"\n`;
  mkdirSync(join(folder, 'bin'));
  writeFileSync(join(folder, 'bin/start'), script, { mode: 0o755 });
}

const SKIPPING_SERVER = {
  id: `skipping-server-${VERSION}-${sourceHash.digest('hex').slice(0, 8)}`,
  sources: () => [
    { how: 'with the Maven on PATH', install: (folder) => install(folder, jdkOnPath()) },
    {
      how: "with conda-forge's Maven",
      install: async (folder) => install(folder, await jdkFromCondaForge()),
    },
  ],
  advice: `${JAVA_AND_MAVEN.advice}\n${INSTALLER_ADVICE}`,
};

/** The path of the script that starts the server. */
export const installSkippingServer = async () => join(await installed(SKIPPING_SERVER), 'bin/start');
