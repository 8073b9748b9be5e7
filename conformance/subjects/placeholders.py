"""Words that only hold the place of a document, a name or a reason."""

import re

from conformance.core.yaml_file import as_written

_LONGEST_READ = 300
_DONE = (
    "added|advised|agreed|announced|approved|assigned|checked|completed|confirmed|decided|defined|delivered|determined"
    "|done|drafted|filled|finali[sz]ed|identified|inserted|issued|named|prepared|produced|provided|published|released"
    "|specified|submitted|supplied|updated|written"
)
# A real title may have these, as in "Faults to be verified, FV-2", so they count only at the end.
_DONE_LAST = (
    "allocated|analy[sz]ed|assessed|attached|created|demonstrated|det|developed|discussed|established|measured|obtained"
    "|performed|reviewed|shown|signed|surveyed|tested|verified"
)
# These make a placeholder of whatever they stand in, as in "Safety case (to be issued)".
_ANYWHERE = re.compile(
    rf"""\b(?:
        (?:to\ ?be|will\ be|not\ yet|yet\ to\ be)\ ?(?:{_DONE}|(?:{_DONE_LAST})$)
      | ^not\ (?:{_DONE}|{_DONE_LAST}|required|needed)$ | ^(?:no|none)\ (?:\w+\ )?(?:available|exists|so\ far)$
      | ^(?:under|in|pending)\ (?:\w+\ )?(?:review|approval)(?:\ by\ \D+|\ 20\d\d)?$ | change\ ?me | 未定 | 待定
      | not\ (?:yet\ )?(?:available|known|issued|written|provided|supplied|specified|defined|determined|started|ready)
      | ^(?:awaiting|waiting\ (?:for|on)|tb[acd]) | (?:pending|awaited|ongoing)$
      | ^pending\ \D*$ | (?:will|shall)\ follow | does\ not\ exist | ^(?:expected|due|planned)\ (?:in|by|for|q[1-4])
      | to\ (?:follow|come)$ | to\ do$ | todo | fixme | tb[acdsw](?!\ ?\d) | t\ b\ [acdsw]
      | place\ ?holder | lorem\ ipsum | coming\ soon | forthcoming | x{{3,}}
      | (?:in|under)\ (?:preparation|progress|development|construction|work$)
      | (?:goes|document|reference|name|number|title)\ here | fill\ (?:this\ |me\ )?in
      | [àa]\ (?:d[ée]finir|d[ée]terminer|compl[ée]ter|venir) | por\ (?:definir|determinar) | noch\ offen
      | nicht\ vorhanden
    )\b""",
    re.VERBOSE,
)
# Text made of nothing but these names no document.
_EMPTY_WORDS = re.compile(
    "n|a|na|no|not|none|nil|null|nothing|yet|applicable|unknown|unspecified|undefined|undetermined|unavailable|missing"
    "|pending|awaited|awaiting|outstanding|open|later|soon|planned|draft|wip|blank|empty|dummy|example|sample|temp|tmp"
    "|x+|0+|foo|bar|asdf|abc|xyz|yes|ok|see|ditto|same|as|above|below|the|your|some|any|still|is|for|now|insert|enter|add"
    "|doc|document|documents|documentation|ref|reference|evidence|report|test|title|number|approval|review|release|issue"
    "|unassigned|tbn|to|be|item|future|under|in|pendiente|offen|folgt|keine?|aucun"
)
# These are vague, and still say that there is a document.
_PLAIN_TITLE = re.compile("(?:the |see )?(?:test )?(?:report|review)")
_BRACKETED = re.compile(r"<.*>|\[\D*\]|\$?\{.*\}")
_FILE_NAME = re.compile(r"\S+\.(?:ya?ml|rnx|gz|\d\d[ond])\b")


def is_placeholder(text: str) -> bool:
    text = text[:_LONGEST_READ].strip().casefold()
    # An analysis cites its input files, whose names are the user's own affair.
    words = re.findall(r"[^\W_]+", _FILE_NAME.sub("file", text) if text.startswith("gbas ") else text)
    if _BRACKETED.fullmatch(text) or _ANYWHERE.search(" ".join(words)):
        return True
    return all(map(_EMPTY_WORDS.fullmatch, words)) and not _PLAIN_TITLE.fullmatch(" ".join(words))


def plain_text(value: object) -> str:
    """A value of a YAML file as it was written, on one line."""
    return "" if value is None else " ".join(as_written(value).split())


def meant_text(value: object) -> str:
    """Empty for a placeholder. A single letter or digit, as a revision or a version may be, is meant."""
    text = plain_text(value)
    return text if re.fullmatch("[A-WYZa-wyz0-9]|0+", text) or not is_placeholder(text) else ""
