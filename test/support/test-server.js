// Temporal's time-skipping server: its native build where the SDK can download that, and else its jars on a JVM.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromTemporalSdk } from '../../dist/cli/stack/binaries.js';
import { installed } from '../../dist/cli/stack/cache.js';
import { fromCondaForge, INSTALLER_ADVICE } from '../../dist/cli/stack/conda-forge.js';
import { findOnPath, runProgram } from '../../dist/cli/stack/programs.js';

const NAME = 'temporal-test-server';
const VERSION = '1.31.0';
const COPY_JARS = 'org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy-dependencies';

/** The server lives for a minute and mostly waits, so the optimising compiler and a parallel collector only cost. */
const JVM_FLAGS = '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:-UsePerfData -Xms64m';

const POM = `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>kaitsu</groupId><artifactId>jars</artifactId><version>1</version>
  <dependencies>
    <dependency><groupId>io.temporal</groupId><artifactId>${NAME}</artifactId><version>${VERSION}</version></dependency>
    <dependency><groupId>org.slf4j</groupId><artifactId>slf4j-nop</artifactId><version>1.7.36</version></dependency>
  </dependencies>
</project>`;

const JAVA_AND_MAVEN = {
  id: 'java-17-maven-3.9',
  sources: () => fromCondaForge('openjdk=17', 'maven=3.9'),
  advice: 'Put Java 17 and Maven on PATH.',
};

const jvmOnPath = () => ({ java: findOnPath('java'), mvn: findOnPath('mvn') });

async function jvmFromCondaForge() {
  const folder = await installed(JAVA_AND_MAVEN);
  const JAVA_HOME = join(folder, 'lib/jvm');
  return { java: join(JAVA_HOME, 'bin/java'), mvn: join(folder, 'bin/mvn'), env: { JAVA_HOME } };
}

const quoted = (word) => `'${word.replaceAll("'", `'\\''`)}'`;

async function installJars(folder, { java, mvn, env }) {
  if (!java || !mvn) throw new Error('Java or Maven is not on PATH.');
  writeFileSync(join(folder, 'pom.xml'), POM);
  await runProgram([mvn, '--batch-mode', '--quiet', '--strict-checksums', COPY_JARS], {
    cwd: folder,
    env: { MAVEN_OPTS: JVM_FLAGS, ...process.env, ...env },
  });
  const jars = quoted(join(folder, 'target/dependency/*'));
  const script = `#!/bin/sh\nexec ${quoted(java)} ${JVM_FLAGS} -cp ${jars} io.temporal.testserver.TestServer "$@"\n`;
  mkdirSync(join(folder, 'bin'));
  writeFileSync(join(folder, 'bin', NAME), script, { mode: 0o755 });
}

export const TEST_SERVER = {
  names: [NAME],
  id: `${NAME}-${VERSION}`,
  sources: () => [
    fromTemporalSdk(NAME, ({ TestWorkflowEnvironment }, download) =>
      TestWorkflowEnvironment.createTimeSkipping({
        server: { executable: { ...download, version: `v${VERSION}` } },
      }),
    ),
    { how: 'with the Maven on PATH', install: (folder) => installJars(folder, jvmOnPath()) },
    {
      how: "with conda-forge's Maven",
      install: async (folder) => installJars(folder, await jvmFromCondaForge()),
    },
  ],
  advice: `Put ${NAME}, from the releases of Temporal's Java SDK, on PATH, or else Java 17 and Maven.\n${INSTALLER_ADVICE}`,
};
