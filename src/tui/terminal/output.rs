//! Sends frames to the terminal, never faster than it takes them.
//!
//! A thread does the writing, so a stalled link blocks nothing. But a write succeeds as soon as the
//! kernel or ssh has buffered it, and on a slow link those buffers would hold minutes of stale
//! frames. So during an animation the terminal is asked for its cursor's position, and frames are
//! dropped until it has answered.

use std::sync::mpsc::{self, Sender};
use std::time::{Duration, Instant};

use ratatui::buffer::Buffer;

use super::{ansi, write_while_taken};
use crate::signals::HANG_UP;
use crate::tui::Event;

const FRAME_TIME: Duration = Duration::from_millis(33);
const WHERE_IS_THE_CURSOR: &str = "\x1b[6n";
/// The most bytes of animation that are sent before the terminal is asked.
const WINDOW_BYTES: usize = 1_500;

pub struct Display {
    chunks: Sender<Chunk>,
    /// What the terminal shows. Empty if that is not known.
    shown: Buffer,
    is_writing: bool,
    last_frame: Instant,
    unconfirmed_bytes: usize,
    /// When the question that is still open was asked.
    asked: Option<Instant>,
    /// How many answers are still to come, if no question has been lost.
    unanswered: u32,
    last_question: Instant,
    /// How long the last answer took. A terminal that has never answered is not waited for.
    round_trip: Option<Duration>,
}

enum Chunk {
    Control(&'static str),
    Frame(String),
    Drained(Sender<()>),
}

impl Display {
    pub fn spawn(events: Sender<Event>) -> Display {
        let (chunks, queue) = mpsc::channel();
        std::thread::spawn(move || {
            for chunk in queue {
                // Nobody is listening once the program is on its way out.
                let _ = match chunk {
                    Chunk::Control(bytes) => write_while_taken(bytes.as_bytes()).ok(),
                    Chunk::Frame(bytes) => events
                        .send(
                            write_while_taken(bytes.as_bytes())
                                .map_or(Event::Signal(HANG_UP), |()| Event::Written),
                        )
                        .ok(),
                    Chunk::Drained(done) => done.send(()).ok(),
                };
            }
        });
        let (shown, last_frame) = (Buffer::default(), Instant::now());
        Display {
            chunks,
            shown,
            is_writing: false,
            last_frame,
            unconfirmed_bytes: 0,
            asked: None,
            unanswered: 0,
            last_question: last_frame,
            round_trip: None,
        }
    }

    /// When the next frame may go out. `None` until the last has been written.
    pub fn ready_at(&self, is_animation: bool) -> Option<Instant> {
        let answer_due = self
            .round_trip
            .and(self.asked)
            .map(|asked| self.answer_due(asked));
        let paced = answer_due
            .unwrap_or(self.last_frame)
            .max(self.last_frame + FRAME_TIME);
        (!self.is_writing).then_some(if is_animation { paced } else { self.last_frame })
    }

    /// Sends what differs from the last frame, which may be nothing at all.
    pub fn show(&mut self, frame: Buffer, is_animation: bool) {
        let mut bytes = ansi::changes(&self.shown, &frame);
        self.shown = frame;
        self.last_frame = Instant::now();
        if bytes.is_empty() {
            return;
        }
        if is_animation && cfg!(unix) {
            self.unconfirmed_bytes += bytes.len();
            let is_due = if self.round_trip.is_some() {
                self.unconfirmed_bytes >= WINDOW_BYTES
            } else {
                self.asked.is_none()
            };
            if is_due {
                bytes += WHERE_IS_THE_CURSOR;
                // An answer that came too late shows the link to be slower than it seemed.
                self.round_trip = self.round_trip.map(|last| {
                    self.asked
                        .map_or(last, |asked| asked.elapsed().min(Duration::from_secs(5)))
                });
                self.asked = Some(self.last_frame);
                self.count_question();
                self.unconfirmed_bytes = 0;
            }
        }
        self.is_writing = self.chunks.send(Chunk::Frame(bytes)).is_ok();
    }

    /// Asks the terminal for a sign of life.
    pub fn ask(&mut self) {
        if cfg!(unix) {
            self.send(WHERE_IS_THE_CURSOR);
            self.asked.get_or_insert_with(Instant::now);
            self.count_question();
        }
    }

    pub fn unanswered(&self) -> u32 {
        self.unanswered
    }

    /// Lost questions must not count for ever. More than this are open only in a stall, after which
    /// their answers come all at once.
    fn count_question(&mut self) {
        const MOST_UNANSWERED: u32 = 8;
        self.unanswered = MOST_UNANSWERED.min(self.unanswered + 1);
        self.last_question = Instant::now();
    }

    pub fn written(&mut self) {
        self.is_writing = false;
    }

    pub fn answered(&mut self) {
        self.unanswered = self.unanswered.saturating_sub(1);
        if let Some(asked) = self.asked.take() {
            self.round_trip = Some(asked.elapsed());
        }
    }

    /// Until when an answer may still come, which would be typed into whatever has the terminal
    /// next.
    pub fn last_answer_due(&self) -> Option<Instant> {
        (self.unanswered > 0).then(|| self.answer_due(self.last_question))
    }

    fn answer_due(&self, asked: Instant) -> Instant {
        asked + 4 * self.round_trip.unwrap_or_default() + Duration::from_millis(500)
    }

    /// Has the next frame drawn in full.
    pub fn invalidate(&mut self) {
        self.shown = Buffer::default();
    }

    pub(super) fn send(&self, control: &'static str) {
        let _ = self.chunks.send(Chunk::Control(control));
    }

    pub(super) fn drain(&self, patience: Duration) {
        let (done, drained) = mpsc::channel();
        let _ = self
            .chunks
            .send(Chunk::Drained(done))
            .map(|()| drained.recv_timeout(patience));
    }
}
