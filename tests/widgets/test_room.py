"""The room's rules, without a server."""

import pytest

from bootlab_widgets.hosting.room import limits
from bootlab_widgets.hosting.room.state import Refused, Room
from bootlab_widgets.spreadsheets import csv_text

ASKED = {
    "key": "k",
    "lesson": "L",
    "title": "=T",
    "question": "?",
    "kind": "choice",
    "parts": [""],
    "options": ["a", "-b"],
}


@pytest.fixture
def room():
    made = Room()
    made.show(ASKED, outcome="It is a.")
    return made


def test_a_phone_has_one_vote_and_nobody_sees_more_than_a_count_until_the_reveal(room):
    for phone, answer in (("one", 0), ("two", 0), ("one", 1)):
        room.answer(phone, "k", 1, [answer])
    assert room.for_lecturer() == {"key": "k", "round": 1, "answered": 2}
    assert (
        room.for_phone("one")["yours"],
        room.for_phone("new")["yours"],
        room.for_phone("one")["outcome"],
    ) == ([1], None, "")
    room.show(ASKED, True, "It is a.")
    with pytest.raises(Refused, match="result is out"):
        room.answer("two", "k", 1, [1])
    assert (room.for_lecturer()["rounds"], room.for_phone("new")["outcome"]) == ([[[0], [1]]], "It is a.")


def test_a_second_round_starts_empty_and_both_are_saved_as_text(room):
    room.answer("one", "k", 1, [1])
    room.show(ASKED | {"parts": ["no longer named"]}, True, right=[[0]])
    assert room.settled() == ["k"] and "right" not in room.for_phone("one")
    assert list(room.tallies())[1][4] == ""
    room.show(ASKED)
    with pytest.raises(Refused, match="moved on"):
        room.answer("one", "k", 1, [0])
    room.answer("one", "k", 2, [0])
    assert csv_text(room.tallies()).splitlines()[1:] == [
        "L,'=T,?,1,,a,0,yes",
        "L,'=T,?,1,,'-b,1,no",
        "L,'=T,?,2,,a,1,yes",
        "L,'=T,?,2,,'-b,0,no",
    ]


def test_the_tallies_keep_the_samples_of_each_setting(room):
    room.show(ASKED | {"key": "draw", "kind": "draw", "parts": [], "options": []})
    room.answer("one", "draw", 1, [])
    for setting, covered in (("calm", True), ("stormy", False)):
        room.current.deal([{"covered": covered}], setting)
    assert [row[4:7] for row in room.tallies() if row[6] == 1] == [
        ["calm", "covered", 1],
        ["stormy", "missed", 1],
    ]


@pytest.mark.parametrize("answer", [[2], [-1], [True], [0.0], ["0"], [], [0, 0], 0, None, [[0]]])
def test_an_impossible_answer_does_not_count(room, answer):
    with pytest.raises(Refused):
        room.answer("one", "k", 1, answer)
    assert room.for_lecturer()["answered"] == 0


def test_a_greedy_phone_and_a_flood_of_new_ones_leave_the_others_their_place(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(limits.time, "monotonic", lambda: now[0])
    door = limits.Door()
    assert door.admits("quiet") and sum(door.admits("greedy") for _ in range(100)) == limits.EACH_PHONE[1]
    assert sum(door.admits(str(number)) for number in range(5000)) == limits.MOST_PHONES - 2
    assert door.admits("quiet") and not door.admits("late")
    now[0] += limits.GONE_SECONDS + 1
    assert door.admits("late") and door.admits("greedy") and door.count() == 2
