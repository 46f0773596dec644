"""Where `cpsat-tt` and `python -m cpsat_tt` begin. It needs only the standard library, so that it always loads."""

import json
import sys
import traceback

_UNKNOWN, _FAILED = 3, 4


def run() -> None:
    try:
        import cpsat_tt.cli
    except KeyboardInterrupt:
        print(json.dumps({"status": "unknown", "objectives": {}, "lessons": [], "history": []}))
        sys.exit(_UNKNOWN)
    except Exception as error:
        traceback.print_exc()
        message = f"cpsat-tt cannot start ({error}); install it again"
        print(json.dumps({"status": "error", "errors": [{"path": "installation", "message": message}]}))
        sys.exit(_FAILED)
    cpsat_tt.cli.run()


if __name__ == "__main__":
    run()
