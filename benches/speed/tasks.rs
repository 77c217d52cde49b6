//! Tasks that are written in both languages. Each leaves an integer in `r`, and the two must agree.

use crate::common::{Row, agm, feed, fill};
use crate::measure::{figure, gp, header, least, line};
use std::process::Command;

const AGM_TASK: &str = "{agm_setup}\nstarted = clock()\n{agm_timed}\nprint(clock() - started, r)\n";
const GP_TASK: &str =
    "{gp_setup};\nstarted = getwalltime();\n{gp_timed};\nprint(1000*(getwalltime() - started), \" \", r)\n";

pub fn name(row: &Row) -> String {
    row["name"].clone()
}

/// The least milliseconds and the result of a task. Each run has its own process, so that nothing is remembered.
fn run(mut command: Command, script: &str) -> (f64, String) {
    let mut result = String::new();
    let time = least(|| {
        let printed = feed(&mut command, script).success();
        let (microseconds, value) = printed.split_once(' ').unwrap();
        result = value.to_owned();
        microseconds.parse::<f64>().unwrap() / 1e3
    });
    (time, result)
}

pub fn tasks(rows: &[Row]) {
    header(&["Task", "agm, ms", "PARI, ms", "Ratio", "Floor"]);
    let mut logarithms = Vec::new();
    for row in rows {
        let (time, result) = run(agm(&[]), &fill(AGM_TASK, row));
        let pari = gp().map(|gp| run(gp, &fill(GP_TASK, row)));
        assert!(pari.as_ref().is_none_or(|pari| pari.1 == result), "{}: the results differ", name(row));
        let pari = pari.map(|pari| pari.0);
        line(&name(row), &[Some(time), pari, pari.map(|pari| pari / time), row["floor"].parse().ok()]);
        logarithms.extend(pari.map(|pari| (pari / time).ln()));
    }
    let mean = (!logarithms.is_empty()).then(|| (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp());
    println!("\nThe geometric mean of the ratios is {}.", figure(mean));
}
