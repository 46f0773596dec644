from graphlib import CycleError

import pytest

from cpsat_tt.views.linker import linked


def test_modules_come_once_before_those_that_import_them_and_keep_their_own_names(page):
    modules = {
        "main.js": 'import { twice as double } from "./twice.js";\nimport {\n  own,\n} from "./base.js";\n'
        "const hidden = 1;\ndocument.title = double(own) + hidden;\n",
        "twice.js": 'import { own } from "./base.js";\nexport function twice(x) { return own && 2 * x; }\n',
        "base.js": "const hidden = 20;\nexport const own = hidden;\n",
    }
    page.set_content(f'<script type="module">{linked("main.js", modules.get)}</script>')
    assert page.title() == "41"


@pytest.mark.parametrize(
    "line", ["export default 1;", "export let x;", "export const [a, b] = [];", 'import * as x from "./x.js";']
)
def test_what_cannot_be_linked_is_refused(line):
    with pytest.raises(ValueError, match=r"main\.js: cannot link"):
        linked("main.js", lambda _: line)


def test_a_cycle_is_refused():
    with pytest.raises(CycleError):
        linked("main.js", lambda _: 'import { x } from "./main.js";')
