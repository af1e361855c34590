"""Builds the wheel and the R package into target, from their sources, the jars, and the jar's list of commands."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path
from typing import TypedDict

ROOT = Path(__file__).resolve().parents[2]
TARGET = ROOT / "target"

# What Spark needs only for a web page, a cluster, another language or a shuffle service, and what the jar has a copy of.
UNNEEDED_JARS = re.compile(
    "activation|aopalliance|arrow-(format|memory-netty)|audience|avro-(ipc|mapred)|commons-(crypto|numbers|rng|statistics)|curator|error_prone"
    r"|flatbuffers|gson|guava|hk2|ivy|jakarta\.(annotation|inject|validation|ws)|javassist|jersey-(cl|com|hk2|server)|joda"
    "|leveldbjni|metrics-(graphite|jmx)|netty-(codec-(http|socks)|handler-proxy|transport-native-(epoll|kqueue))"
    "|oro|osgi|pickle|protobuf|stax2|tink|zookeeper"
)

# Java 8 must get as far as being told that it is too old.
JVM_OPTIONS = """
    -XX:+IgnoreUnrecognizedVMOptions -XX:+UseParallelGC -XX:-UsePerfData -XX:MetaspaceSize=256m -XX:+UseTransparentHugePages
    -XX:+UnlockDiagnosticVMOptions -XX:ArchiveRelocationMode=0 -Dlog4j2.disableJmx=true
"""

RECORDS = "A path, a data frame, a list of either, or a Spark DataFrame."


class Option(TypedDict):
    """A keyword argument, as ClientOptions in the jar describes it."""

    keyword: str
    shape: str
    label: str
    description: str


class Command(TypedDict):
    """A command, as ClientOptions in the jar describes it."""

    name: str
    description: str
    reads_records: bool
    options: list[Option]


def commands(version: str) -> list[Command]:
    """Asks the jar for its commands."""
    home = os.environ.get("JAVA_HOME")
    jars = os.pathsep.join([str(TARGET / "binrank.jar"), str(TARGET / "spark" / "jars" / "*")])
    request = json.dumps({"language": "PYTHON", "version": version, "action": "DESCRIBE"})
    with tempfile.TemporaryDirectory(prefix="binrank-call-") as folder:
        java = [f"{home}/bin/java" if home else "java", "-cp", jars, "io.binrank.cli.Main", "--serve-client", folder]
        with subprocess.Popen(java, stdin=subprocess.PIPE, text=True) as process:
            print(request, file=process.stdin, flush=True)
            process.wait()
        found: list[Command] = json.loads(Path(folder, "answer", "reply").read_bytes())["described"]["commands"]
    return found


def stage(source: str, name: str, lib: str) -> Path:
    """Copies a package's sources to a folder of its own, with the licence, and with the jars in its lib."""
    folder = TARGET / "clients" / name
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(ROOT / "src" / "main" / source, folder)
    (folder / lib / "spark").mkdir(parents=True)
    for file in [TARGET / "binrank.jar", ROOT / "conf" / "log4j2.properties", ROOT / "LICENSE"]:
        shutil.copy(file, folder / lib)
    for jar in (TARGET / "spark" / "jars").iterdir():
        if not UNNEEDED_JARS.match(jar.name):
            shutil.copy(jar, folder / lib / "spark")
    opens = re.sub("(?m)^#.*", "", (ROOT / "conf" / "jvm.options").read_text())
    (folder / lib / "jvm.options").write_text("".join(f"{word}\n" for word in (JVM_OPTIONS + opens).split()))
    return folder


def documented(option: Option) -> str:
    """An option's description, with the form of its value."""
    label = option["label"]
    choices = f" One of {label.replace('|', ', ')}." if re.fullmatch(r"[\w-]+(\|[\w-]+)+", label) else ""
    forms = {"list": " One item, or a list.", "pairs": f" A mapping, whose entries mean {label}."}
    return option["description"] + forms.get(option["shape"], choices)


def python_function(command: Command) -> str:
    """The source of a command's Python function."""
    options = command["options"]
    kinds = {"switch": "bool = False", "one": "One | None = None"}
    parameters = ["records: Records | None = None"] * command["reads_records"] + ["*"]
    parameters += [
        f"{one['keyword']}: {kinds.get('list' if '/' in one['label'] else one['shape'], 'Many | None = None')}"
        for one in options
    ]
    entries = [("records", RECORDS)] * command["reads_records"] + [(one["keyword"], documented(one)) for one in options]
    text = "".join(f"    {name}\n{textwrap.indent(textwrap.fill(words, 108), ' ' * 8)}\n" for name, words in entries)
    given = "".join(f'        "{one["keyword"]}": {one["keyword"]},\n' for one in options)
    return (
        f"\n\ndef {command['name']}(\n{''.join(f'    {one},{chr(10)}' for one in parameters)}) -> Result:\n"
        f'    """{command["description"]}\n\n    Parameters\n    ----------\n{text}    """\n'
        f"    options = {{\n{given}    }}\n"
        f'    return call("{command["name"]}", {"records" if command["reads_records"] else "None"}, options)\n'
    )


def r_signature(command: Command) -> str:
    """The parameters of a command's R function, in their brackets."""
    parameters = ["records = NULL"] * command["reads_records"] + ["..."]
    parameters += [
        f"{one['keyword']} = {'FALSE' if one['shape'] == 'switch' else 'NULL'}" for one in command["options"]
    ]
    return "(\n  " + ",\n  ".join(parameters) + "\n)"


def r_function(command: Command) -> str:
    """The source of a command's R function."""
    name = command["name"]
    records = "records" if command["reads_records"] else "NULL"
    body = f'call_command("{name}", {records}, keywords("{name}", environment(), ...))'
    return f"\n{name} <- function{r_signature(command)} {{\n  {body}\n}}\n"


def r_help(command: Command) -> str:
    """The help page of a command's R function."""

    def marked(text: str) -> str:
        return re.sub("`(.*?)`", r"\\code{\1}", re.sub(r"([%{}\\])", r"\\\1", text))

    name = command["name"]
    entries = [("records", RECORDS.replace("Spark DataFrame", "table of sparklyr"))] * command["reads_records"]
    entries += [("...", "Not used. The arguments that follow must be named in full.")]
    entries += [(one["keyword"], documented(one)) for one in command["options"]]
    items = "".join(f"\\item{{{keyword}}}{{{marked(text)}}}\n" for keyword, text in entries)
    return (
        f"\\name{{{name}}}\n\\alias{{{name}}}\n\\title{{{marked(command['description'].partition('. ')[0].rstrip('.'))}}}\n"
        f"\\description{{{marked(command['description'])}}}\n\\usage{{\n{name}{r_signature(command)}\n}}\n"
        f"\\arguments{{\n{items}}}\n\\value{{A \\code{{\\link{{binrank_result}}}}.}}\n"
        "\\seealso{\\link{binrank-package}, for the kinds of records and arguments.}\n"
    )


def build_wheel(version: str, described: list[Command]) -> None:
    """Builds target/binrank-VERSION-py3-none-any.whl."""
    folder = stage("python", "python", "binrank/lib")
    (folder / "binrank" / "_version.py").write_text(f'__version__ = "{version}"\n')
    (folder / "binrank" / "_commands.py").write_text(
        '"""A function for each command, generated from the flags that the jar lists."""\n\n'
        "from binrank._call import call\nfrom binrank._result import Result\nfrom binrank._types import Many, One, Records\n\n"
        f"__all__ = {json.dumps([one['name'] for one in described])}\n" + "".join(map(python_function, described))
    )
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", str(TARGET)]
    subprocess.run(build, cwd=folder, check=True)


def build_r_package(version: str, described: list[Command]) -> None:
    """Builds target/binrank_VERSION.tar.gz."""
    folder = stage("r", "binrank", "inst/java")
    description = folder / "DESCRIPTION"
    description.write_text(description.read_text().replace("Version: 0.0.0", f"Version: {version}"))
    (folder / "R" / "commands.R").write_text(
        "# A function for each command, generated from the flags that the jar lists.\n"
        + "".join(map(r_function, described))
    )
    with (folder / "NAMESPACE").open("a") as namespace:
        for command in described:
            print(f"export({command['name']})", file=namespace)
            (folder / "man" / f"{command['name']}.Rd").write_text(r_help(command))
    subprocess.run(["R", "CMD", "build", "--no-manual", str(folder)], cwd=TARGET, check=True)


def main(version: str) -> None:
    """Builds both packages."""
    if shutil.which("R") is None:
        sys.exit("R was not found. Install it, since the R package is built with R CMD build.")
    described = commands(version)
    build_wheel(version, described)
    build_r_package(version, described)


if __name__ == "__main__":
    main(sys.argv[1])
