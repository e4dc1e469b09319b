//! Every bound that keeps a strange input from costing more than a moment.
//! `docs/limits.md` lists them.

/// Bytes in a program, world or input file.
pub const FILE_BYTES: usize = 4 << 20;
/// Bytes in a flight log, which is never held whole.
pub const LOG_BYTES: usize = 256 << 20;
/// Bytes in one paste.
pub const PASTE_BYTES: usize = 64 << 10;
/// Blocks and brackets inside one another.
pub const NESTING: usize = 200;
/// Operators in one statement.
/// With [`NESTING`] this bounds the height of the tree, which is dropped by recursion.
pub const OPERATORS: usize = 1_000;
/// Diagnostics that are printed for one file.
pub const DIAGNOSTICS: usize = 100;
/// Variables alive at once in one function.
pub const VARIABLES: usize = 50_000;
/// Open calls.
pub const CALL_DEPTH: usize = 10_000;
/// Registers of all open calls together.
pub const STACK_WORDS: usize = 4 << 20;
/// Bytes in one string.
pub const STRING_BYTES: usize = 16 << 20;
/// Bytes in all of a run's strings together.
pub const ALL_STRING_BYTES: usize = 128 << 20;
/// Cells along one side of a grid.
pub const BOARD_SIDE: i64 = 1_000;
/// Millimetres along one side of an arena, and any coordinate in a dungeon.
pub const DISTANCE: f64 = 1e6;
/// Chips, or balloons, that a grid robot starts with.
pub const CARRIED: i64 = 100_000;
/// Balloons in a grid, when a real robot finds some that the world file did not have.
pub const BALLOONS: i64 = 1_000_000;
/// Walls, objects or waiting messages in an arena; things of one kind in a dungeon; files on a
/// drone.
pub const THINGS: usize = 10_000;
/// Robots in an arena, with robot 1 and without the master.
pub const ROBOTS: usize = 16;
/// Bytes that are kept of what each of the other robots prints.
pub const PARTNER_OUTPUT_BYTES: usize = 1 << 20;
/// Sent messages, or pictures, that a world remembers. Later ones are only counted.
pub const RECORDS: usize = 100_000;
/// Bytes in one message.
pub const MESSAGE_BYTES: usize = 1_000;
/// Lines that `run` takes from its standard input.
pub const INPUT_LINES: usize = 1_000_000;
/// The stack of each thread that parses or compiles: enough for the deepest tree in a debug build.
pub const THREAD_STACK_BYTES: usize = 32 << 20;
/// Bytes that a reference solution may print in one world.
pub const REFERENCE_OUTPUT_BYTES: usize = 64 << 20;
/// Files and folders in a zip, with those of the zips inside it.
pub const ZIP_ENTRIES: usize = 50_000;
/// Bytes that are unpacked from it.
pub const ZIP_BYTES: usize = 512 << 20;
/// The same two for one zip inside another, so that one student cannot use up the class's share.
pub const INNER_ZIP_ENTRIES: usize = 5_000;
pub const INNER_ZIP_BYTES: usize = 64 << 20;
/// Zips inside one another, with the outermost.
pub const ZIP_DEPTH: usize = 4;
/// Random things of one kind in a world.
pub const RANDOM_PIECES: i64 = 10_000;
/// Draws of one random world that `--explore` tries.
pub const EXPLORED_WORLDS: u64 = 100_000;
/// Bytes in a recording.
pub const RECORDING_BYTES: usize = 128 << 20;
/// Numbers, strings and lists in it, which bounds the memory that reading it takes.
pub const RECORDING_VALUES: usize = 8_000_000;
/// The user's changes in it, and its breakpoints.
pub const RECORDED_CHANGES: usize = 10_000;
pub const RECORDED_BREAKPOINTS: usize = 1_000;
