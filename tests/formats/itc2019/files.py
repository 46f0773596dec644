"""Small problems and solutions, and the folder of the real ones."""

import os
from pathlib import Path

import pytest

PUBLIC = Path(os.environ.get("ITC2019_DIR", "ITC2019_DIR is not set"))
needs_public_data = pytest.mark.skipif(
    not (PUBLIC / "costs.tsv").exists(),
    reason="the files of ITC-2019 have no licence and are not shipped; set ITC2019_DIR to their folder",
)

DOCTYPE = '<!DOCTYPE problem PUBLIC "-//ITC 2019//DTD Problem Format/EN" "competition-format.dtd">'
PROBLEM = f"""<?xml version="1.0" encoding="UTF-8"?>
{DOCTYPE}
<problem name="small" nrDays="7" slotsPerDay="288" nrWeeks="4">
  <optimization time="2" room="3" distribution="5" student="7"/>
  <rooms>
    <room id="1" capacity="1">
      <travel room="2" value="4"/>
    </room>
    <room id="2" capacity="50">
      <unavailable days="0100000" start="0" length="288" weeks="0010"/>
    </room>
  </rooms>
  <courses>
    <course id="1">
      <config id="1">
        <subpart id="1">
          <class id="1" limit="2">
            <room id="1" penalty="1"/>
            <room id="2" penalty="4"/>
            <time days="1010000" start="108" length="10" weeks="1111" penalty="0"/>
            <time days="0101000" start="108" length="15" weeks="1111" penalty="6"/>
          </class>
        </subpart>
        <subpart id="2">
          <class id="2" limit="1" parent="1" room="false">
            <time days="0000100" start="120" length="22" weeks="1010" penalty="0"/>
            <time days="0000100" start="120" length="20" weeks="0101" penalty="1"/>
          </class>
          <class id="3" limit="1" parent="1" room="false">
            <time days="0000100" start="120" length="22" weeks="1010" penalty="0"/>
            <time days="0000100" start="120" length="20" weeks="0101" penalty="1"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="2">
      <config id="2">
        <subpart id="3">
          <class id="4" limit="5">
            <room id="2" penalty="0"/>
            <time days="1000000" start="120" length="12" weeks="1100" penalty="0"/>
          </class>
        </subpart>
      </config>
      <config id="3">
        <subpart id="4">
          <class id="5" limit="0" room="false">
            <time days="0000010" start="120" length="12" weeks="1111" penalty="0"/>
          </class>
        </subpart>
      </config>
    </course>
  </courses>
  <distributions>
    <distribution type="NotOverlap" required="true"><class id="2"/><class id="3"/></distribution>
    <distribution type="SameStart" penalty="3"><class id="1"/><class id="2"/></distribution>
  </distributions>
  <students>
    <student id="1"><course id="1"/><course id="2"/></student>
    <student id="2"><course id="1"/></student>
  </students>
</problem>
"""
SOLUTION = """<solution name="small" author="Zoë">
  <class id="1" days="1010000" start="108" weeks="1111" room="1"><student id="1"/><student id="2"/></class>
  <class id="2" days="0000100" start="120" weeks="1010"><student id="1"/></class>
  <class id="3" days="0000100" start="120" weeks="0101"><student id="2"/></class>
  <class id="4" days="1000000" start="120" weeks="1100" room="2"><student id="1"/></class>
  <class id="5" days="0000010" start="120" weeks="1111"/>
</solution>
"""
COST = 2 * 1 + 3 * 1 + 5 * 3 + 7 * 1
"""Class 3's time, class 1's room, the SameStart, and student 1, who has 2 slots for a journey of 4."""
OPTIMUM = COST
"""In room 2, class 1 would cost 9 more and save 7."""


def saved(folder, text, *changes, name="file.xml"):
    """With the first of each old text replaced."""
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name
