"""HTTP: the page's own files, one route for its actions, and the guard that keeps everybody else out."""

import contextlib
import json
import socket
import threading
import webbrowser
from collections.abc import AsyncIterator, Callable
from importlib.resources import files
from pathlib import Path

import orjson
import uvicorn
from filelock import FileLock, Timeout
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from cpsat_tt.data.instance import Instance
from cpsat_tt.formats.text import name_of
from cpsat_tt.page.actions import Actions
from cpsat_tt.page.changing import resume
from cpsat_tt.page.screens.screen import File, Refused
from cpsat_tt.page.workspace import Workspace
from cpsat_tt.validation.errors import InputError, InvalidInput, invalid
from cpsat_tt.validation.structure import unstructure

HOST = "127.0.0.1"
MOST_UPLOAD = 32 * 2**20
_MOST_WARNINGS = 50  # with a download, since a browser limits the size of headers
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    "img-src data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def _assets() -> dict[str, tuple[str, str]]:
    """All that is ever served as a file, by path. Nothing is looked up by a name that a request gives."""
    texts = {
        f"/{package}/assets/{file.name}": file.read_text(encoding="utf-8")
        for package in ("views", "page")
        for file in sorted((files(f"cpsat_tt.{package}") / "assets").iterdir(), key=lambda file: file.name)
        if file.name.endswith((".js", ".css", ".html"))
    }
    first = ["/views/assets/style.css", "/page/assets/page.css"]  # so that the other styles can refine them
    styles = dict.fromkeys([*first, *(path for path in texts if path.endswith(".css"))])
    return {
        "/": (texts["/page/assets/index.html"], "text/html"),
        "/page.css": ("".join(texts[path] for path in styles), "text/css"),
        **{path: (text, "text/javascript") for path, text in texts.items() if path.endswith(".js")},
    }


def _refusal(status: int, *errors: InputError) -> Response:
    return Response(orjson.dumps({"errors": unstructure(errors)}), status, _HEADERS, "application/json")


def application(actions: Actions, port: int, ready: Callable[[], None]) -> Starlette:
    assets = _assets()
    hosts = {f"{name}:{port}".removesuffix(":80") for name in (HOST, "localhost")}

    def is_foreign(request: Request) -> bool:
        """A foreign Host is another site's name pointed at this computer; a foreign Origin is its script."""
        host = request.headers.get("host")
        return host not in hosts or request.headers.get("origin", f"http://{host}") != f"http://{host}"

    async def respond(request: Request) -> Response:
        if is_foreign(request):
            return _refusal(403, InputError("request", "only this computer's own page may ask"))
        path = "/" + request.path_params["path"]
        if request.method != "POST" and path in assets:
            return Response(assets[path][0], headers=_HEADERS, media_type=assets[path][1])
        if request.method != "POST" or not path.startswith("/api/"):
            return _refusal(404, InputError("request", "there is no such page"))
        if request.headers.get("content-type") != "application/json":  # which no other site's form can send
            return _refusal(415, InputError("request", "expected application/json"))
        body = bytearray()
        async for chunk in request.stream():
            body += chunk
            if len(body) > MOST_UPLOAD * 4 // 3:
                return _refusal(413, InputError("files", f"larger than the limit of {MOST_UPLOAD // 2**20} MiB"))
        try:
            answer = await run_in_threadpool(actions.perform, path.removeprefix("/api/"), orjson.loads(body))
        except orjson.JSONDecodeError:
            return _refusal(400, InputError("request", "expected JSON"))
        except InvalidInput as error:
            return _refusal(400, *error.errors)
        except Refused as refused:
            return _refusal(409, InputError("", str(refused)))
        if isinstance(answer, File):
            headers = _HEADERS | {"Warnings": json.dumps(answer.warnings[:_MOST_WARNINGS])}  # which gives ASCII
            return Response(answer.content, headers=headers, media_type="application/octet-stream")
        return Response(orjson.dumps(answer), headers=_HEADERS, media_type="application/json")

    @contextlib.asynccontextmanager
    async def lifespan(_: Starlette) -> AsyncIterator[None]:
        ready()
        yield
        await run_in_threadpool(actions.close)

    return Starlette(routes=[Route("/{path:path}", respond, methods=["GET", "POST"])], lifespan=lifespan)


def serve(
    folder: Path, instance: Instance | None, port: int, ready: Callable[[str, Path], None], *, browse: bool
) -> None:
    """Serve until Ctrl-C or SIGTERM."""
    try:
        listener = socket.create_server((HOST, port))
    except (OSError, OverflowError) as error:
        raise invalid(
            "--port", f"cannot listen on port {port}: {getattr(error, 'strerror', error)}; choose another"
        ) from None
    with listener, contextlib.ExitStack() as stack:
        try:
            folder = folder.resolve()
            folder.mkdir(parents=True, exist_ok=True)
            stack.enter_context(FileLock(folder / ".lock", timeout=0))
            resume(workspace := Workspace(folder), instance)
        except Timeout:
            raise invalid(name_of(folder), "another cpsat-tt serve is working in this folder") from None
        except OSError as error:
            raise invalid(name_of(folder), f"cannot be written: {error.strerror}") from None
        port = listener.getsockname()[1]

        def started() -> None:
            ready(url := f"http://{HOST}:{port}/", folder)
            if browse:  # some browsers do not return until they are closed, and ask for the page meanwhile
                threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()

        config = uvicorn.Config(application(Actions(workspace), port, started), log_level="warning", access_log=False)
        with contextlib.suppress(KeyboardInterrupt):
            (server := uvicorn.Server(config)).run([listener])
            if not server.started:
                raise RuntimeError("the page's server did not start")
