"""Who may use each address while Demo Lines is private. A new route needs a line here.

Each line is an address, who may GET it, and then for each method that writes: who may, and what
they send (see `world.BODIES`). Names in braces are things of Demo Lines: see `world.build`.
"""

from typing import NamedTuple

# The outsider is a superintendent of another railroad. The last three belong to Demo Lines.
PEOPLE = ("stranger", "outsider", "crew", "editor", "superintendent")
WHO = {
    "anybody": set(PEOPLE),
    "signed-in": set(PEOPLE[1:]),
    "crew": set(PEOPLE[2:]),
    "editor": set(PEOPLE[3:]),
    "superintendent": {"superintendent"},
    # These pages open for the role on any railroad, and hold only what is that person's.
    "any-editor": {"outsider", "editor", "superintendent"},
    "any-superintendent": {"outsider", "superintendent"},
    "its-owner": {"editor"},
    "nobody": set(),
}

SITE = """
/                                           anybody
/healthz                                    anybody
/search/?q=snow                             anybody
/service-worker.js                          anybody
/offline/                                   anybody
/offline/plan/demo/?subdivision=hill        crew
/offline/search/demo/?subdivision=hill      crew
/offline/speeds/demo/hill/                  crew
/accounts/login/                            anybody
/accounts/logout/                           nobody
/accounts/password/                         signed-in   POST signed-in password
/accounts/password/done/                    signed-in
/accounts/reset/                            anybody
/accounts/reset/sent/                       anybody
/accounts/reset/done/                       anybody
/accounts/reset/{account}/wrong-link/       anybody     POST nobody password
/my/                                        signed-in
/my/count/                                  signed-in
/my/acknowledge/                            nobody      POST crew acknowledgment
/my/subdivisions/demo/                      crew        POST crew subdivisions
"""

PAGES = """
                                            crew
watch/?page={note}                          crew
search/?q=snow                              crew
bulletins/                                  crew
bulletins/{slow}/                           crew
bulletins/{slow}/print/                     crew
bulletins/{draft}/                          nobody
bulletins/{draft}/print/                    nobody
print/                                      crew
export/?format=json                         crew
trip/?from=alder&to=birch&train=freight     crew
trip/print/?from=alder&to=birch&train=freight   crew
speed-table/                                crew
signals/                                    crew
rules/                                      crew
rules/6/                                    crew
rules/items/SI-14/?subdivision=hill         crew
rules/terms/restricted-speed/               crew
rules/books/demo/own/                       crew
rulebooks/own/                              crew
rulebooks/own/changes/                      crew
rulebooks/own/history/bells/                crew
system/                                     crew
system/changes/                             crew
system/history/horns/                       crew
divisions/north/                            crew
divisions/north/print/                      crew
divisions/north/changes/                    crew
divisions/north/history/radio/              crew
hill/                                       crew
hill/print/                                 crew
hill/export/?format=xlsx                    crew
hill/milepost/?mp=10.5                      crew
hill/changes/                               crew
hill/history/curve/                         crew
hill/history/plan/                          nobody
spur/                                       nobody
"""

DESK = """
                                            any-editor
login/                                      anybody
logout/                                     nobody
password_change/                            any-editor          POST any-editor password
password_change/done/                       any-editor
jsi18n/                                     any-editor
autocomplete/?{autocomplete}                nobody
r/{bulletin_type}/{draft}/                  nobody
instructions/                               any-editor
no-such-page/                               nobody
track-bulletins/?place={hill}               editor
track-bulletins/new/                        any-editor          POST editor slow-order
drafts/new/notice/?railroad={railroad}      editor              POST editor heading
drafts/{draft}/heading/                     editor              POST editor heading
drafts/{draft}/take-out/                    nobody              POST editor take-out
drafts/{draft}/discard/                     editor              POST editor nothing
drafts/{draft}/preview/{hill}/              editor
drafts/{draft}/review/                      editor              POST editor ask
drafts/{draft}/review/                      editor              POST superintendent approve
drafts/{draft}/review/                      editor              POST superintendent publish
bulletins/{slow}/void/                      superintendent      POST superintendent approve-void
entries/{line}/void/                        superintendent      POST superintendent approve-line
entries/{curve}/change/                     editor
entries/{curve}/remove/                     editor
places/{hill}/?draft={draft}                editor
places/{hill}/restriction/add/              editor              POST editor speed
places/{hill}/restriction/curve/change/     editor              POST editor speed
places/{hill}/restriction/curve/remove/     editor              POST editor nothing
places/{hill}/station/table/                editor              POST editor station-row
record/?railroad={railroad}                 editor
railroads/{railroad}/approval/              superintendent
checks/?railroad={railroad}                 editor
import/                                     any-editor          POST editor upload
import/templates/workbook/                  any-editor
import/{upload}/                            its-owner           POST its-owner import
tokens/                                     any-editor          POST editor token
tokens/{token}/revoke/                      nobody              POST superintendent nothing
acknowledgments/?railroad=demo              superintendent
acknowledgments/{slow}/                     superintendent
acknowledgments/{slow}/csv/                 superintendent
people/{member}/acknowledgments/            superintendent
people/{member}/password/                   superintendent      POST superintendent lock
"""

MODELS = """
bulletin/                                   any-editor
bulletin/add/                               any-editor
bulletin/{draft}/                           editor
bulletin/{draft}/change/                    editor
bulletin/{slow}/change/                     editor
bulletin/{draft}/history/                   editor
bulletin/{draft}/delete/                    nobody              POST nobody delete
membership/                                 any-superintendent
membership/add/                             any-superintendent  POST superintendent person
membership/{member}/                        superintendent
membership/{member}/change/                 superintendent      POST superintendent person
membership/{member}/history/                superintendent
membership/{member}/delete/                 nobody              POST nobody delete
railroad/                                   any-superintendent
railroad/add/                               nobody              POST nobody railroad
railroad/{railroad}/                        superintendent
railroad/{railroad}/change/                 superintendent      POST superintendent railroad
railroad/{railroad}/history/                superintendent
railroad/{railroad}/delete/                 nobody              POST nobody delete
division/                                   any-editor
division/add/                               any-superintendent  POST superintendent scope
division/{north}/                           editor
division/{north}/change/                    editor              POST superintendent scope
division/{north}/history/                   editor
division/{empty_division}/delete/           superintendent      POST superintendent delete
subdivision/                                any-editor
subdivision/add/                            any-superintendent  POST superintendent scope
subdivision/{hill}/                         editor
subdivision/{hill}/change/                  editor              POST superintendent scope
subdivision/{hill}/history/                 editor
subdivision/{hill}/delete/                  nobody              POST nobody delete
subdivision/{empty_subdivision}/delete/     superintendent      POST superintendent delete
rulebook/                                   any-editor
rulebook/add/                               any-superintendent  POST superintendent scope
rulebook/{own}/                             editor
rulebook/{own}/change/                      editor              POST superintendent scope
rulebook/{own}/history/                     editor
rulebook/{empty_rulebook}/delete/           superintendent      POST superintendent delete
webhook/                                    any-superintendent  POST superintendent new-secret
webhook/add/                                any-superintendent  POST superintendent webhook
webhook/{webhook}/                          superintendent
webhook/{webhook}/change/                   superintendent      POST superintendent webhook
webhook/{webhook}/history/                  superintendent
webhook/{webhook}/delete/                   superintendent      POST superintendent delete
station/                                    any-editor
station/{birch}/change/                     editor
restriction/                                any-editor
restriction/{curve}/change/                 editor
restriction/{line}/change/                  editor
rule/                                       any-editor
rule/{snow}/change/                         editor
rule/{drafted}/change/                      nobody
delivery/                                   any-superintendent  POST superintendent resend
delivery/add/                               nobody
delivery/{delivery}/                        superintendent
delivery/{delivery}/change/                 superintendent
delivery/{delivery}/history/                superintendent
delivery/{delivery}/delete/                 nobody              POST nobody delete
"""

# Each person calls the API with the widest token that his role allows.
API = """
                                            anybody
v1/docs/                                    anybody
v1/schema/                                  anybody
v1/railroads/                               anybody
no-such-route/                              nobody
"""

API_OF_THE_RAILROAD = """
                                            crew
subdivisions/                               crew
subdivisions/spur/                          nobody
subdivisions/hill/                          crew
subdivisions/hill/changes/?from=2024-02-01  crew
subdivisions/hill/export/?format=json       crew
subdivisions/hill/speed/?mp=5&direction=west&train=freight  crew
subdivisions/hill/profile/?direction=west&train=freight     crew
subdivisions/hill/mileposts/                crew
subdivisions/hill/stations/                 crew
subdivisions/hill/restrictions/             crew
subdivisions/hill/territories/              crew
subdivisions/hill/features/                 crew
subdivisions/hill/rules/                    crew
subdivisions/hill/bulletins/                crew
search/?q=snow                              crew
rulebooks/                                  crew
rules/                                      crew
rules/6/                                    crew
terms/restricted-speed/                     crew
signals/                                    crew
export/?format=json                         crew
trip/?from=alder&to=birch&train=freight     crew
feed/                                       crew
feed/atom/                                  crew
drafts/                                     editor
bulletins/                                  crew        POST editor file
bulletins/{slow}/                           crew        PUT nobody file     DELETE nobody nothing
bulletins/{draft}/                          editor      PUT editor file     DELETE editor nothing
bulletins/{draft}/checks/                   editor
bulletins/{draft}/ask-approval/             nobody      POST editor reason
bulletins/{draft}/approve/                  nobody      POST superintendent nothing
bulletins/{draft}/publish/                  nobody      POST superintendent decision
bulletins/{unasked}/void/                   editor      POST superintendent decision
bulletins/{slow}/void/approve/              nobody      POST superintendent nothing
bulletins/{unasked}/lines/{unasked_line}/void/  editor      POST superintendent decision
bulletins/{slow}/lines/{line}/void/approve/ nobody      POST superintendent nothing
"""


class Write(NamedTuple):
    method: str
    who: set[str]
    body: str


class Rule(NamedTuple):
    address: str
    readers: set[str]
    writes: list[Write]


def _read(prefix, table):
    for line in table.strip("\n").splitlines():
        rest, *words = line.split() if line[0] != " " else ["", *line.split()]
        trios = zip(words[1::3], words[2::3], words[3::3], strict=True)
        writes = [Write(method, WHO[who], body) for method, who, body in trios]
        yield Rule(prefix + rest, WHO[words[0]], writes)


RULES = [
    *_read("", SITE),
    *_read("/demo/", PAGES),
    *_read("/admin/", DESK),
    *_read("/admin/instructions/", MODELS),
    *_read("/api/", API),
    *_read("/api/v1/railroads/demo/", API_OF_THE_RAILROAD),
]
