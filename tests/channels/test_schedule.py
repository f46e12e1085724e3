import pickle

from paper_repro.channels.schedule import Schedule, StepSequence, Stop


def test_steps_that_all_differ_are_taken_in_turn():
    schedule = Schedule.from_sequence(StepSequence.from_list("abcd"), [3, 0, 1, 3])
    paths = {index: "".join(path) for index, path in schedule.walk_from_start()}
    assert paths == {0: "abc", 1: "", 2: "a", 3: "abc"}
    assert schedule.full_step == "a"


def test_the_depth_counts_steps_of_both_kinds_since_the_last_restart():
    stops = [Stop(0, range(2), 3, True), Stop(None, range(2, 3), 10), Stop(1, range(0), 15, True)]
    assert Schedule("a", StepSequence.from_list("bcd"), stops).depth == 16


def test_steps_are_built_in_fixed_batches_and_only_the_latest_is_kept():
    built = []
    steps = StepSequence(lambda indices: built.append(indices) or [10 * i for i in indices], 7, 3)
    read_step = steps.open_reader()
    assert (len(steps), built) == (7, [])
    assert [read_step(i) for i in (4, 3, 5, 6, 0, 4)] == [40, 30, 50, 60, 0, 40]
    assert built == [range(3, 6), range(6, 7), range(3), range(3, 6)]


def test_steps_pickle_as_their_recipe_if_it_can_be_and_else_as_a_list():
    recipe = pickle.dumps(StepSequence(list, 10**5, 2))
    assert len(recipe) < 200
    assert (len(pickle.loads(recipe)), pickle.loads(recipe).open_reader()(54321)) == (10**5, 54321)
    assert list(pickle.loads(pickle.dumps(StepSequence(lambda i: list(i), 3)))) == [0, 1, 2]
