"""Write the list of jars that the managed server fetches for one release of Neo4j. Needs Maven.

    python scripts/list_jars.py 5.26.30

Each line holds a SHA-256 sum, a size in bytes and Maven coordinates, in the order of the class path.
"""

import argparse
import hashlib
import re
import subprocess
import tempfile
from pathlib import Path

LISTS = Path(__file__).parent.parent / "platform" / "pvrgraph" / "server" / "jar_lists"
BROWSER = "5.24.0"

POM = """<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>pvrgraph</groupId><artifactId>server</artifactId><version>0</version>
  <dependencies>
    <dependency><groupId>org.neo4j</groupId><artifactId>neo4j</artifactId><version>{neo4j}</version></dependency>
    <dependency>
      <groupId>org.neo4j.client</groupId><artifactId>neo4j-browser</artifactId><version>{browser}</version>
    </dependency>
  </dependencies>
</project>
"""

# group:artifact:jar[:classifier]:version:scope:file, then perhaps " -- module NAME"
DEPENDENCY = re.compile(r"\s*([^:\s]+):([^:]+):jar:(?:([^:]+):)?([^:]+):(?:compile|runtime):(.+?\.jar)")


def maven_listing(neo4j: str, browser: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "pom.xml").write_text(POM.format(neo4j=neo4j, browser=browser))
        options = ["-DincludeScope=runtime", "-DoutputAbsoluteArtifactFilename=true", "-DoutputFile=listing.txt"]
        subprocess.run(["mvn", "--batch-mode", "--quiet", "dependency:list", *options], cwd=folder, check=True)
        return Path(folder, "listing.txt").read_text()


def line_for(group: str, artifact: str, classifier: str | None, version: str, file: str) -> str:
    content = Path(file).read_bytes()
    coordinates = ":".join(filter(None, [group, artifact, version, classifier]))
    return f"{hashlib.sha256(content).hexdigest()} {len(content)} {coordinates}\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("version", help="of org.neo4j:neo4j")
    parser.add_argument("--browser", default=BROWSER, help="version of org.neo4j.client:neo4j-browser")
    arguments = parser.parse_args()
    matches = map(DEPENDENCY.match, maven_listing(arguments.version, arguments.browser).splitlines())
    lines = [line_for(*match.groups()) for match in matches if match]
    target = LISTS / f"{arguments.version}.txt"
    target.write_text("".join(lines))
    print(f"{target}: {len(lines)} jars")


if __name__ == "__main__":
    main()
