"""Answers each JSON line on standard input by calling stock quilt3. The other end is quilt3.ts."""

import json
import os
import sys
import tempfile
import traceback

answers, sys.stdout = sys.stdout, sys.stderr

import quilt3
import quilt3.hooks

quilt3.hooks.set_build_s3_client_hook(
    lambda build, session, options: build(session, {**options, "endpoint_url": os.environ["AWS_ENDPOINT_URL"]})
)


def version():
    return quilt3.__version__


def list_packages(registry):
    return sorted(quilt3.list_packages(f"s3://{registry}"))


def list_revisions(registry, name):
    return dict(quilt3.list_package_versions(name, f"s3://{registry}"))


def browse(registry, name):
    package = quilt3.Package.browse(name, f"s3://{registry}")
    entries = [
        {"logicalKey": key, "physicalKey": str(entry.physical_key), "size": entry.size, "hash": entry.hash}
        for key, entry in package.walk()
    ]
    return {"topHash": package.top_hash, "entries": entries}


def install(registry, name):
    folder = tempfile.mkdtemp(dir=os.environ["HOME"])
    quilt3.Package.install(name, f"s3://{registry}", dest=folder)
    return folder


def verify(registry, name, folder):
    return quilt3.Package.browse(name, f"s3://{registry}").verify(folder)


def build(registry, name, source, metadataJson=None, message=None, pathMetadataJson=()):
    package = quilt3.Package().set_dir("/", source)
    package.set_meta(None if metadataJson is None else json.loads(metadataJson))
    for path, text in pathMetadataJson:
        package[path].set_meta(json.loads(text))
    return package.build(name, f"s3://{registry}", message=message)


def revise(registry, name, code, message=None, target=None):
    """Runs Python on `package`, the latest revision, builds the result and gives its top hash."""
    browse = lambda other: quilt3.Package.browse(other, f"s3://{registry}")
    scope = {"package": browse(name), "browse": browse, "Package": quilt3.Package}
    exec(code, scope)
    return scope["package"].build(target or name, f"s3://{registry}", message=message)


def render(texts):
    values = [json.loads(text) for text in texts]
    return [
        {
            "manifest": json.dumps(value, ensure_ascii=False),
            "canonical": json.dumps(value, sort_keys=True, separators=(",", ":")),
        }
        for value in values
    ]


CALLS = {call.__name__: call for call in (version, list_packages, list_revisions, browse, install, verify, build, revise, render)}

for line in sys.stdin.buffer:
    request = json.loads(line)
    try:
        answer = {"value": CALLS[request["call"]](**request["arguments"])}
    except Exception:
        answer = {"error": traceback.format_exc()}
    print(json.dumps(answer), file=answers, flush=True)
