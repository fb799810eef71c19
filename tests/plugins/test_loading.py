import pickle

import pytest

import qa
from qa.batch.jobs import Job, RemoteJob
from qa.core import plugins
from qa.engine.ruleset import load_rules
from tests.helpers import SOUND

DOUBLE = "@extend.quantity('double')\ndef double(records):\n    return 2 * records['ghi']"
RULES = {"rules/mine.yaml": "rules: {high: {require: double < 100}}"}


def test_a_plugins_names_are_listed_and_usable_in_settings(install, wxqa, write):
    model = "\n@extend.model('dark', source='Nobody 2001')\ndef dark(records):\n    return 0"
    install("one", DOUBLE + model, RULES)
    assert "Nobody 2001" in wxqa("models").out
    assert "double" in wxqa("rules", "--quantities").out
    run = wxqa("check", SOUND, "--config", write('rules = "mine"', "wxqa.toml"))
    assert (run.status, "high" in run.out) == (1, True)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("import absent_module", "No module named 'absent_module' (at __init__.py, line 2)"),
        ("def (", "SyntaxError"),
        ("raise SystemExit", "SystemExit"),
        ("extend.quantity('kt')(len)", "wxqa itself already has a quantity 'kt'"),
        ("@extend.step\ndef mend(records, flagged): ...", 'as in @step("my_name")'),
        ("@extend.step('a')\ndef mend(records): ...", "should take (records, flagged)"),
        ("@extend.step('a')\ndef mend(r, f, months=1): ...", "'months' is a key of every step"),
        ("extend.quantity('a-b')", "a rule could not use 'a-b'"),
        ("extend.file_format('a', starts_with=b'', suffixes=[], label='end')", "starts_with"),
    ],
)
def test_a_broken_plugin_is_named_and_nothing_passes(install, wxqa, code, cause):
    install("one", code)
    for _ in range(2):
        run = wxqa("check", SOUND)
        assert run.status == 2
        assert "error: the plugin one (plugin-one 2.0) cannot be loaded" in run.err
        assert cause in run.err


@pytest.mark.parametrize(("code", "files"), [(DOUBLE, {}), ("", RULES)])
def test_two_plugins_with_one_name_are_both_named(install, code, files):
    install("one", code, files)
    install("two", code, files)
    with pytest.raises(qa.ConfigError, match=r"plugin two .* plugin one"):
        qa.check(SOUND)


def test_a_worker_of_a_cluster_that_lacks_a_plugin_says_so(install, monkeypatch):
    install("one", DOUBLE, RULES)
    sent = pickle.dumps(RemoteJob(Job(load_rules("mine"), "error", None)))
    monkeypatch.setattr(plugins._LOADER, "plugins", ())
    with pytest.raises(qa.ConfigError, match="a worker lacks the plugin one"):
        pickle.loads(sent)(None)


def test_a_recipe_without_its_rule_set_names_the_cure(install, wxqa):
    install("one", DOUBLE, RULES | {"recipes/mine.yaml": "steps: [{step: blank, rules: [high]}]"})
    assert "add --rules mine" in wxqa("repair", SOUND, "--dry-run", "--recipe", "mine").err
