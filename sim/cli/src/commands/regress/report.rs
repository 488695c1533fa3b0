//! A regression's results as text, JSON and JUnit XML. None holds a time, so they repeat exactly.

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};
use serde_json::{Value, json};
use twindimm_regress::Coverage;

use super::{CaseResult, Failed, Options};

const FORMAT_VERSION: u32 = 1;
/// The summary names this many failures; the other formats have them all.
const MOST_LISTED: usize = 20;

pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub(super) fn count_failed(results: &[CaseResult]) -> usize {
    failures(results).count()
}

fn failures(results: &[CaseResult]) -> impl Iterator<Item = (&CaseResult, &Failed)> {
    results
        .iter()
        .filter_map(|result| Some((result, result.failed.as_ref()?)))
}

fn cycles_compared(results: &[CaseResult]) -> u64 {
    results.iter().map(|result| result.cycles_compared).sum()
}

fn requests(results: &[CaseResult]) -> usize {
    results.iter().map(|result| result.requests).sum()
}

fn headline(failed: &Failed) -> &str {
    failed.text.lines().next().unwrap_or_default()
}

fn details(result: &CaseResult, failed: &Failed) -> String {
    let mut lines = vec![failed.text.clone()];
    if let Some(shrunk) = &failed.shrunk {
        let (before, after) = (count(result.requests, "request"), shrunk.requests);
        lines.push(format!(
            "shrunk from {before} to {after}: {}",
            shrunk.file.display()
        ));
    }
    if let Some(waveform) = &failed.waveform {
        lines.push(format!("waveform: {}", waveform.display()));
    }
    lines.push(format!("to reproduce: {}", failed.command));
    lines.join("\n")
}

pub(super) fn summary(results: &[CaseResult]) -> String {
    let mut text = String::new();
    for (index, (result, failed)) in failures(results).take(MOST_LISTED).enumerate() {
        let body = match index == 0 || failed.shrunk.is_some() {
            true => details(result, failed),
            false => format!("{}\nto reproduce: {}", headline(failed), failed.command),
        };
        text += &format!("{} failed ({})\n", result.name, failed.kind.name());
        text.extend(body.lines().map(|line| format!("  {line}\n")));
        text += "\n";
    }
    let failed = count_failed(results);
    if failed > MOST_LISTED {
        text += &format!(
            "and {} more, which --json and --junit list\n\n",
            failed - MOST_LISTED
        );
    }
    let random = results
        .iter()
        .filter(|result| result.seed.is_some())
        .count();
    text + &format!(
        "{} ({} directed, {random} random): {} passed, {failed} failed\n{}, {} cycles in lockstep\n",
        count(results.len(), "case"),
        results.len() - random,
        results.len() - failed,
        count(requests(results), "request"),
        cycles_compared(results),
    )
}

pub(super) fn json(options: &Options, results: &[CaseResult], coverage: &Coverage) -> Value {
    let failed = count_failed(results);
    json!({
        "format_version": FORMAT_VERSION,
        "config": {
            "seeds": options.seeds,
            "first_seed": options.first_seed,
            "shard": options.shard.map(|shard| shard.to_string()),
            "only": options.only,
            "case": options.case.as_ref().map(|path| path.to_string_lossy()),
            "rtl": options.rtl.as_ref().map(|path| path.to_string_lossy()),
        },
        "passed": results.len() - failed,
        "failed": failed,
        "requests": requests(results),
        "cycles_compared": cycles_compared(results),
        "coverage": super::coverage::json(coverage),
        "cases": results.iter().map(case_json).collect::<Value>(),
    })
}

fn case_json(result: &CaseResult) -> Value {
    let failure = result.failed.as_ref().map(|failed| {
        json!({
            "kind": failed.kind.name(),
            "message": failed.text,
            "command": failed.command,
            "shrunk": failed.shrunk.as_ref().map(|shrunk| {
                json!({ "file": shrunk.file.to_string_lossy(), "requests": shrunk.requests })
            }),
            "waveform": failed.waveform.as_ref().map(|path| path.to_string_lossy()),
        })
    });
    json!({
        "name": result.name,
        "seed": result.seed,
        "passed": failure.is_none(),
        "requests": result.requests,
        "cycles_compared": result.cycles_compared,
        "failure": failure,
    })
}

pub(super) fn junit(results: &[CaseResult]) -> Report {
    let mut suite = TestSuite::new("regress");
    suite.add_property(("format_version", FORMAT_VERSION.to_string().as_str()));
    suite.add_test_cases(results.iter().map(junit_case));
    let mut report = Report::new("twindimm");
    report.add_test_suite(suite);
    report
}

fn junit_case(result: &CaseResult) -> TestCase {
    let status = result
        .failed
        .as_ref()
        .map_or_else(TestCaseStatus::success, |failed| {
            let mut status = TestCaseStatus::non_success(NonSuccessKind::Failure);
            status.set_type(failed.kind.name());
            status.set_message(headline(failed));
            status.set_description(details(result, failed));
            status
        });
    let mut case = TestCase::new(result.name.as_str(), status);
    case.set_classname(result.seed.map_or("directed", |_| "random"));
    case
}
