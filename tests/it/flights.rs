//! Flight logs, as loggers write them and spreadsheets save them. The flights are made up.

use crate::support::{Ran, Sandbox, json};

/// Prints the altitude at 1 s, the temperature at 2 s, the inclination at 3 s and the acceleration
/// at 4 s.
const PROGRAM: &str = "begin get_altitude();
print(get_altitude(), \" \", get_temperature(), \" \", get_inclination(), \" \", get_acceleration()); end";

fn with_log(log: impl AsRef<[u8]>, columns: &str) -> Sandbox {
    let world = format!("kind = \"drone\"\nflight = \"log.csv\"\n[columns]\n{columns}");
    let sandbox = Sandbox::with(&[("a.cloud", PROGRAM), ("world.toml", &world)]);
    sandbox.write("log.csv", log);
    sandbox
}

fn fly(log: impl AsRef<[u8]>) -> Ran {
    with_log(log, "").run(&["run", "a.cloud"])
}

#[track_caller]
fn check(log: impl AsRef<[u8]>, readings: &str) {
    let ran = fly(&log);
    assert_eq!(
        ran.stdout.trim_end(),
        readings,
        "{}\n{}",
        String::from_utf8_lossy(log.as_ref()),
        ran.stderr
    );
}

/// These opened in the first release, so they never change.
#[test]
fn logs_as_spreadsheets_save_them() {
    let logs = [
        "t,altitude,temperature\n0,0,20\n2,25.2,20\n",
        "t;altitude;temperature\n0;0;20\n2;25,200;20,0\n",
        "sep=;\nT;Altitude;TEMPERATURE\n0;0;20\n2;25.2;20\n",
        "Flight 7, morning\n\nTime (s),Altitude (m),Temperature [°C],latitude,\n0,0,20,39.9,\n\n,,,,\n2,\"25,2\",20,39.9,\n",
        "temperature\t t \taltitude\n20\t0\t0\n20\t2\t25.2",
        "t,altitude,temperature,pitch,height\n5,13,20,up,7\n9,99,30,down,7\n",
    ];
    for log in logs {
        check(log, "13 20 0 0");
    }
    check("t,temperature,height\n0,20,7\n", "0 20 0 0");
}

#[test]
fn a_unit_is_honoured_wherever_it_is_stated() {
    let rows = "0,0,50,0.5,2\n2000,100,50,0.5,2\n";
    let headers = [
        "t (ms),altitude (ft),temperature (°F),inclination (rad),acceleration (g)\n",
        "time_ms,alt_feet,temp_F,pitch_radians,accel_g\n",
        "Time / ms,Height in feet,Temperature [deg F],Pitch [rad],Acceleration [G]\n",
        "t,altitude,temperature,inclination,acceleration\nms,[ft],°F,(rad),g\n",
        "uptime,height,temp,pitch,accel\nms,ft,F,rad,g\n",
    ];
    for header in headers {
        check(format!("{header}{rows}"), "15 10 29 20");
        check(
            encoding_rs::WINDOWS_1252
                .encode(&format!("{header}{rows}"))
                .0,
            "15 10 29 20",
        );
    }
    check("t,Altitude (MSL) [ft]\n0,0\n1,100\n", "30 0 0 0");
    check("t,altitude (AGL) ft\n0,0\n1,100\n", "30 0 0 0");
    let chosen = with_log(
        "millis,AltFeet,out_F_avg\n0,0,50\n2000,200,50\n",
        "t = 'millis'\naltitude = 'AltFeet'\ntemperature = 'out_F_avg'",
    );
    assert_eq!(chosen.run(&["run", "a.cloud"]).stdout, "30 10 0 0\n");
    check("t (µs),altitude (cm AGL)\n0,0\n2000000,600\n", "3 0 0 0");
}

#[test]
fn a_clocks_time_or_an_uptime_counts_from_the_first_row() {
    let times = [
        ("t", "1700000000", "1700000004"),
        ("time", "1700000000000", "1700000004000"),
        ("timestamp", "1700000000000000000", "1700000004000000000"),
        ("t", "86400", "86404"),
        ("TimeUS", "7000000", "11000000"),
        ("time", "23:10:58", "23:11:02"),
        (
            "datetime(utc)",
            "2024-02-29 23:59:58",
            "2024-03-01 00:00:02",
        ),
    ];
    for (name, start, end) in times {
        check(
            format!("{name},altitude\n{start},0\n{end},40\n"),
            "10 0 0 0",
        );
    }
}

#[test]
fn dates_are_read_as_spreadsheets_write_them() {
    for (start, end) in [
        ("3/1/2024 10:00:00", "3/1/2024 10:00:04"),
        ("01.03.2024 10:00:00", "01.03.2024 10:00:04"),
        ("2024-03-01 9:59:58", "2024-03-01 10:00:02"),
        ("2024/3/1 9:59:58", "2024-03-01T10:00:02Z"),
        ("3/1/24 12:59:58 PM", "3/1/24 1:00:02 PM"),
        ("11:59:58\u{202f}AM", "12:00:02\u{202f}PM"),
        ("12:00:01 AM", "12:00:05 AM"),
        ("2/29/2024 11:59:58 PM", "3/1/2024 12:00:02 AM"),
        ("31.12.2023 23:59:58", "01.01.2024 00:00:02"),
        ("\"Mar 1, 2024 23:59:58\"", "\"Mar 2, 2024 0:00:02\""),
    ] {
        let ran = fly(format!("timestamp,altitude\n{start},0\n{end},40\n"));
        assert_eq!(ran.stdout, "10 0 0 0\n", "{start}: {ran:?}");
        assert!(!ran.stderr.contains("dates are read as"), "{ran:?}");
    }
    check(
        "timestamp,time_ms,altitude\n3/1/2024 10:00,0,0\n3/1/2024 10:00,4000,40\n",
        "10 0 0 0",
    );
}

#[test]
fn a_log_may_last_for_days_if_its_dates_are_clear() {
    for (start, end) in [
        ("2024-03-01 10:00:00", "2024-03-03 10:00:00"),
        ("11.3.2024 10:00", "13.3.2024 10:00"),
        ("0:00:00", "48:00:00"),
    ] {
        check(format!("t,altitude\n{start},0\n{end},172800\n"), "1 0 0 0");
    }
}

#[test]
fn midnight_shows_the_order_of_a_date_and_a_note_says_so() {
    for (start, end, order) in [
        ("3/1/2024", "3/2/2024", "month, day, year"),
        ("3/1/2024", "4/1/2024", "day, month, year"),
        ("24.03.01", "24.03.02", "year, month, day"),
    ] {
        let ran = fly(format!(
            "t,altitude\n{start} 23:59:58,0\n{end} 0:00:02,40\n"
        ));
        assert_eq!(ran.stdout, "10 0 0 0\n", "{ran:?}");
        assert!(
            ran.stderr
                .contains(&format!("the dates are read as {order}"))
        );
    }
}

#[test]
fn a_time_that_is_unclear_or_wrong_is_refused_with_its_cause() {
    for (times, saying) in [
        (
            ["3/1/2024 10:00:00", "3/5/2024 10:00:00"],
            "log.csv:3: `timestamp` jumps by a day or more here, and the log does not show whether the day or the month",
        ),
        (
            ["13/1/2024 10:00:00", "1/14/2024 10:00:00"],
            "log.csv:3: `timestamp` is `1/14/2024 10:00:00`, which is not a time",
        ),
        (
            ["3/1/2024 0:00:01", "2/29/2024 23:59:59"],
            "log.csv:3: `timestamp` must not fall, but `2/29/2024 23:59:59` is earlier",
        ),
        (["23:59:58", "00:00:02"], "passes midnight needs a date"),
        (["10:00", "10:01"], "is `10:00`, which is not a time"),
    ] {
        let [start, end] = times;
        fly(format!("timestamp,altitude\n{start},0\n{end},40\n")).is_refused(saying);
    }
}

#[test]
fn the_layouts_of_four_loggers_need_no_set_up() {
    let airdata = "time(millisecond),datetime(utc),height_above_takeoff(feet),max_altitude(feet), pitch(degrees),\
        battery_temperature(f),altitude(feet)\n0,2020-01-01 10:00:00,0,900, 3,80,900\n2000,2020-01-01 10:00:02,200,1100, 3,80,1100\n";
    check(airdata, "30 0 3 0");
    let dji = "CUSTOM.updateTime,OSD.altitude [m],OSD.height [m],OSD.pitch,OSD.flyTime [s],HOME.height [m]\n\
        2020/01/01 10:00:00.100,300,0,-4,17.5,300\n2020/01/01 10:00:02.100,316,16,-4,19.5,300\n";
    check(dji, "8 0 -4 0");
    check(
        "timestamp,TimeMS,Alt,Press,Temp,CRt\n1500000000.5,9000,0,1e5,18,0\n1500000002.5,11000,12,1e5,18,0\n",
        "6 18 0 0",
    );
    check(
        "timestamp,timestamp_sample,baro_alt_meter,baro_temp_celcius\n1200000000,0,400,31\n1202000000,0,410,31\n",
        "405 31 0 0",
    );
}

#[test]
fn any_other_log_is_refused_with_the_line_that_would_name_its_columns() {
    let log = "timestamp,pitch,tof,temp\n5000,1,0,60\n7000,1,800,60\n";
    let refused = fly(log);
    refused.is_refused("log.csv:1: nothing says what unit the column `timestamp` is in");
    refused.is_refused("the columns are `timestamp`, `pitch`, `tof`, `temp`");
    refused.is_refused("`t = { name = \"timestamp\", unit = \"ms\" }`");
    let time = "t = { name = \"timestamp\", unit = \"ms\" }\n";
    let run = |columns: &str| with_log(log, &format!("{time}{columns}")).run(&["run", "a.cloud"]);
    assert_eq!(
        run("altitude = { name = \"tof\", unit = \"cm\" }\ninclination = \"pitch\"").stdout,
        "4 0 1 0\n"
    );
    run("").is_refused("no column is known to be the altitude");
    run("altitude = \"toff\"").is_refused("did you mean `tof`");
    run("altitude = { name = \"tof\", unit = \"ms\" }")
        .is_refused("world.toml:5: `ms` is not a unit of altitude");
    // An uptime in microseconds can be as large as a Unix time in seconds.
    fly("timestamp,altitude\n1200000000,0\n1200100000,1\n").is_refused("nothing says what unit");
}

#[test]
fn the_event_log_says_what_was_taken_and_what_was_guessed() {
    let sandbox = with_log("time(ms),altitude,note\n500,0,\n,7,\n2500,8,\n", "");
    let message = "\
step 0: note: time is the log's `time(ms)`, in ms, counted from the first row; the flight lasts 2 s
step 0: note: altitude is the log's `altitude`, taken to be in m
step 0: note: the log has no column for inclination, so it reads 0
step 0: note: the log has no column for temperature, so it reads 0
step 0: note: the log has no column for acceleration, so it reads 0
step 0: note: 1 row of the log with no time left out";
    sandbox
        .console_with(&["a.cloud"])
        .expect("events", json!({ "message": message }));
    assert!(
        sandbox
            .run(&["run", "a.cloud"])
            .stderr
            .contains("`altitude`, taken to be in m")
    );
    assert!(
        fly("t;altitude\n0;950\n1;1,250\n")
            .stderr
            .contains("such as `1,250` is read as a decimal mark")
    );
}

#[test]
fn blank_cells_empty_columns_and_repeated_times_are_ordinary() {
    check(
        "t,altitude,temperature,inclination\n0,0,,\n1,,NaN,\n1,,n/a\n2,10,,\n2,30,25,\n",
        "5 25 0 0",
    );
    check(
        "phase,t,altitude\nup,0,0\nup,１,４\nTotal,1,400\n",
        "4 0 0 0",
    );
    check(
        "t (ms);altitude\n0;0.5\n2.000;8.5\n1.000.000;8.5\n",
        "5 0 0 0",
    );
    check(
        "t,height_above_takeoff(m),altitude\n0,,0\n2,,8\n2,,8\n",
        "4 0 0 0",
    );
    check(
        "t,altitude,note\n0,0,\"two\nlines\"\n# turned round\n2,8,5\" propellers\n",
        "4 0 0 0",
    );
}

#[test]
fn a_log_that_is_wrong_is_refused_at_its_line() {
    let cases = [
        (
            "t,altitude\n0,0\n\n2,\"1,250\"\n",
            "log.csv:4: `altitude` is `1,250`, which is ambiguous",
        ),
        (
            "t;altitude\r0;0,5\r2;1.250",
            "log.csv:3: `altitude` is `1.250`, which is ambiguous",
        ),
        (
            "t,altitude\n0,0\n2,25,2\n",
            "log.csv:3: this row has more cells than the header",
        ),
        (
            "t,altitude\n0,0\n2,#DIV/0!\n",
            "log.csv:3: `altitude` is `#DIV/0!`, which is not a number",
        ),
        (
            "t,altitude\n5,0\n2,1\n",
            "log.csv:3: `t` must not fall, but 2 follows 5",
        ),
        (
            "t,altitude,note\n0,0,\n1,1,\"open\n2,2,\n3,3,\n",
            "log.csv:3: a quote in this row is never closed",
        ),
        (
            "t,altitude (furlongs)\n0,0\n",
            "`furlongs` is not a unit of altitude",
        ),
        (
            "t,altitude\ns,cubits\n0,0\n",
            "`cubits` is not a unit of altitude",
        ),
        (
            "t,altitude (m)\ns,ft\n0,0\n",
            "log.csv:2: `altitude (m)` is in m, but this row says feet",
        ),
        (
            "t,temperature,altitude_furlongs\n0,0,0\n",
            "no column is known to be the altitude",
        ),
        ("t,altitud\n0,0\n", "did you mean `altitude`"),
        (
            "t,altitude,Altitude\n0,0,1\n",
            "two columns are named `altitude`",
        ),
        ("t,altitude\n0,\n", "`altitude` is empty"),
        (
            "t,altitude\n1.7E+09,0\n1.7E+09,5\n1.7E+09,9\n",
            "`t` is the same in every row",
        ),
        ("t,altitude\n", "no rows"),
        ("0,0\n1,1\n", "no header row"),
        ("PK\x03\x04", "zip archive"),
    ];
    for (log, saying) in cases {
        fly(log).is_refused(saying);
    }
}

#[test]
fn a_log_may_be_far_larger_than_a_program_and_is_still_reloaded() {
    let log = |height: i32| -> String {
        let rows = (0..6_000).map(|row| format!("{row},{},{}\n", row * height, "x".repeat(900)));
        std::iter::once("t,altitude,padding\n".to_owned())
            .chain(rows)
            .collect()
    };
    let sandbox = with_log(log(3), "");
    let mut console = sandbox.console_with(&["a.cloud"]);
    console.expect("continue", json!({ "output": "3 0 0 0\n" }));
    sandbox.write("log.csv", log(40));
    console.expect("reload", json!({ "output": "40 0 0 0\n" }));
    std::fs::File::create(sandbox.path("log.csv"))
        .unwrap()
        .set_len((256 << 20) + 1)
        .unwrap();
    console.refuses("reload", "larger than 256 MiB");
}
