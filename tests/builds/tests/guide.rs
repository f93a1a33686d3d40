//! Follows `docs/guide.md`, step by step.

use std::fs;

use builds::{Application, checkout};

fn follow(application: &Application, instruction: &str, code: &str) {
    let file = instruction.split('`').nth(1).unwrap_or_default();
    let before = |file, line: &str| _ = application.edit(file, line, &format!("{code}{line}"));
    match instruction.split([' ', ':']).next().unwrap() {
        "Add" if file == "main" => before("src/main.rs", "    Ok(())\n"),
        "Add" => _ = application.write(file, fs::read_to_string(application.path(file)).unwrap() + code),
        "In" if file == "Cargo.toml" => {
            let line = code.replace("../di/", &format!("{}/", checkout().display()).replace('\\', "/"));
            application.edit(file, "[build-dependencies]", &format!("{line}[build-dependencies]"));
        }
        "In" => before(file, "    container.load_project"),
        "Create" | "Replace" => _ = application.write(file, code),
        "Run" => {
            for run in code.lines().map(|line| application.cargo(line.trim_start_matches("cargo "), &[])) {
                assert!(run.is_success, "{}", run.log);
            }
        }
        "It" => {
            let run = application.cargo("run", &[]);
            assert!(run.output.contains(code) && !run.log.contains("warning"), "{code}{}{}", run.output, run.log);
        }
        _ => panic!("this test doesn't know the step `{instruction}`"),
    }
}

#[test]
fn each_step_prints_what_the_guide_says() {
    let application = Application::from_readme();
    for file in ["greeter/Cargo.toml", "greeter/src/lib.rs", "greeter/src/bundle.rs"] {
        application.copy_block(include_str!("../../../docs/bundles.md"), file);
    }
    let guide = include_str!("../../../docs/guide.md").replace('\r', "");
    for step in guide.split("```").collect::<Vec<_>>().chunks_exact(2) {
        follow(&application, step[0].trim_end().lines().last().unwrap(), step[1].split_once('\n').unwrap().1);
    }
    let tests = application.cargo("test", &[]);
    assert!(tests.output.contains("1 passed; 0 failed"), "{}", tests.log);
}
