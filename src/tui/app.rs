//! The one loop: it takes events, gives the debugger slices of time, and draws when something has
//! changed.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use crossterm::event::{self, KeyEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::class::ClassScreen;
use super::config::{Config, Key};
use super::deadman::{Deadman, Due, KeyArrival};
use super::debugger::DebugScreen;
use super::new_file::NewFile;
use super::picker::Picker;
use super::screen::{AppCommand, OpenedFrom, Redraw};
use super::terminal::{self, Terminal};
use super::watch::{Watched, Watcher};
use super::{Error, Event, Start, editor};
use crate::capabilities::Capabilities;
use crate::debug::{Direction, Launch, Project};
use crate::paint::Page;
use crate::robot::{Input, StopCause};
use crate::signals::{self, Listener, Signal};

/// How long the loop has to act on a signal to end, before the signal's own thread does.
const SHUTDOWN_GRACE: Duration = Duration::from_millis(2500);
/// How long a slow link is waited for before the terminal is handed to somebody else.
const HANDOVER: Duration = Duration::from_secs(2);

pub struct App {
    config: Config,
    launch: Launch,
    /// What is under the debugger, if anything.
    home: Option<Home>,
    debug: Option<DebugScreen>,
    terminal: Terminal,
    deadman: Deadman,
    watcher: Watcher,
    events: Receiver<Event>,
    redraw: Redraw,
    is_reading: bool,
    /// The terminal is not asked during a paste, since its answer would become a part of that.
    is_in_paste: bool,
    /// The editor has the terminal, and Ctrl-C is meant for it.
    is_editing: Arc<AtomicBool>,
}

enum Home {
    Picker(Box<Picker>),
    Class(Box<ClassScreen>),
    NewFile(Box<NewFile>),
}

/// Why the loop ends.
enum Exit {
    Quit,
    Signal(Signal),
}

impl App {
    pub fn run(
        start: Start,
        launch: Launch,
        config: Config,
        deadman: Deadman,
        warnings: Vec<String>,
    ) -> Result<(), Error> {
        let (sender, events) = mpsc::channel();
        let is_editing = Arc::new(AtomicBool::new(false));
        forward_signals(sender.clone(), Arc::clone(&is_editing)).map_err(Error::Signals)?;
        let warning = warnings.join("\n");
        let (home, mut debug) = match start {
            Start::Picker(project) => (
                Some(Home::Picker(Picker::new(project, warning).into())),
                None,
            ),
            Start::Class(options) => (
                Some(Home::Class(
                    ClassScreen::new(options, sender.clone(), warning)?.into(),
                )),
                None,
            ),
            Start::Program(project, worlds) => match NewFile::offer(&project, &worlds) {
                Some(mut offer) => {
                    offer.notice = warning;
                    (Some(Home::NewFile(offer.into())), None)
                }
                None => {
                    let session = launch.session(project)?;
                    (
                        None,
                        Some(DebugScreen::new(
                            session,
                            OpenedFrom::CommandLine(worlds),
                            &config,
                            warnings,
                        )),
                    )
                }
            },
        };
        if let Some(debug) = &mut debug {
            debug.start_driver();
        }
        let mut terminal = Terminal::take(&sender, config.mouse).map_err(Error::Terminal)?;
        if launch.robot.is_some() {
            distrust_typed_ahead(&mut debug);
            // The link may stall just as the robot sets off, so the deadman must know by then.
            terminal.display.ask();
        }
        let watcher = Watcher::new(sender);
        let mut app = App {
            config,
            launch,
            home,
            debug,
            terminal,
            deadman,
            watcher,
            events,
            redraw: Redraw::Now,
            is_reading: false,
            is_in_paste: false,
            is_editing,
        };
        let Err(exit) = app.event_loop();
        // A robot is stopped before anything is waited for.
        match (&mut app.debug, &exit) {
            (Some(debug), Exit::Quit) => debug.quit(),
            (Some(debug), Exit::Signal(_)) => debug.hang_up(),
            (None, _) => {}
        }
        if let Exit::Signal(signal) = exit {
            terminal::restore();
            drop(app);
            signal.exit();
        }
        app.hand_over();
        match (&app.debug, &app.home) {
            (None, Some(Home::NewFile(offer))) => match offer.missing() {
                Some(error) => Err(error.into()),
                None => Ok(()),
            },
            _ => Ok(()),
        }
    }

    fn event_loop(&mut self) -> Result<std::convert::Infallible, Exit> {
        loop {
            let (animated, next_tick) = match (&mut self.debug, &mut self.home) {
                (Some(debug), _) => (debug.tick(), debug.next_tick()),
                (None, Some(Home::Class(class))) => (class.tick(), class.next_tick()),
                _ => (Redraw::No, None),
            };
            self.redraw = self.redraw.max(animated);
            self.check_deadman();
            let frame_due = self.draw_if_ready();
            self.watcher.watch(self.watched());
            self.keep_reading();
            let wake = frame_due
                .into_iter()
                .chain(next_tick)
                .chain(self.deadman.next_check())
                .min();
            let event = match wake {
                Some(wake) => self
                    .events
                    .recv_timeout(wake.saturating_duration_since(Instant::now()))
                    .ok(),
                None => Some(self.events.recv().map_err(|_| Exit::Quit)?),
            };
            if let Some(event) = event {
                self.handle(event)?;
            }
        }
    }

    fn check_deadman(&mut self) {
        let Some(debug) = &mut self.debug else { return };
        match self.deadman.check(debug.is_driving(), Instant::now()) {
            Some(Due::Question) if self.is_in_paste => {}
            Some(Due::Question) => self.terminal.display.ask(),
            Some(Due::Stop(cause)) => {
                debug.stop(cause);
                self.redraw = Redraw::Now;
            }
            None => {}
        }
    }

    /// Follows each frame, which may be the first to show a robot at rest.
    fn note_drawn(&mut self) {
        let Some(debug) = &mut self.debug else { return };
        let unanswered = self.terminal.display.unanswered();
        if let Some(rest) = debug.unshown_rest()
            && self.deadman.drawn(rest, unanswered, Instant::now())
        {
            debug.note_shown(rest);
        }
    }

    fn keep_reading(&mut self) {
        if !std::mem::replace(&mut self.is_reading, true) {
            self.terminal.keyboard.read_one();
        }
    }

    /// If a frame is wanted but must wait, returns until when.
    fn draw_if_ready(&mut self) -> Option<Instant> {
        let is_animation = self.redraw == Redraw::Animation;
        let ready_at = self
            .terminal
            .display
            .ready_at(is_animation)
            .filter(|_| self.redraw != Redraw::No)?;
        if ready_at > Instant::now() {
            return Some(ready_at);
        }
        // Over a serial line, a terminal has no size at all.
        let size = crossterm::terminal::window_size()
            .map(|size| (size.columns, size.rows))
            .or_else(|_| crossterm::terminal::size());
        let (width, height) = size.ok().filter(|&size| size != (0, 0)).unwrap_or((80, 24));
        let mut frame = Buffer::empty(Rect::new(0, 0, width.min(1000), height.min(500)));
        let mut page = Page::new(&mut frame, &self.config.theme, self.config.charset);
        match (&mut self.debug, &mut self.home) {
            (Some(debug), _) => {
                let countdown = self.deadman.countdown(Instant::now());
                debug.draw(&mut page, &self.config.keymap, countdown)
            }
            (None, Some(Home::Picker(picker))) => picker.draw(&mut page),
            (None, Some(Home::Class(class))) => class.draw(&mut page),
            (None, Some(Home::NewFile(offer))) => offer.draw(&mut page),
            (None, None) => {}
        }
        crate::paint::restrict(&mut frame, self.config.charset);
        self.terminal.display.show(frame, is_animation);
        self.redraw = Redraw::No;
        self.note_drawn();
        None
    }

    fn watched(&self) -> Watched {
        match (&self.debug, &self.home) {
            (Some(debug), _) => Watched {
                files: debug.project().files(),
                folder: None,
            },
            (None, Some(Home::Class(class))) => class.watched(),
            _ => Watched::default(),
        }
    }

    fn handle(&mut self, event: Event) -> Result<(), Exit> {
        match event {
            Event::Written => self.terminal.display.written(),
            Event::Answered => {
                self.terminal.display.answered();
                if let Some(rest) = self.deadman.answered(Instant::now())
                    && let Some(debug) = &mut self.debug
                {
                    debug.note_shown(rest);
                }
            }
            Event::UnknownInput | Event::PasteStart => {
                self.is_in_paste = matches!(event, Event::PasteStart);
                if let Some(debug) = self.debug.as_mut().filter(|it| it.is_driving()) {
                    debug.note_input(Input::StopKey { is_repeat: true });
                }
            }
            Event::Input { input, is_followed } => {
                let arrival = self.deadman.pressed(is_followed, Instant::now());
                self.is_reading = false;
                self.is_in_paste = false;
                self.redraw = Redraw::Now;
                self.on_input(input, arrival)?;
                if self.debug.as_ref().is_some_and(DebugScreen::wants_terminal) {
                    self.start_driver(|_| {})?;
                }
            }
            Event::FilesChanged => {
                self.redraw = Redraw::Now;
                match (&mut self.debug, &mut self.home) {
                    (Some(debug), _) => debug.files_changed(),
                    (None, Some(Home::Class(class))) => class.regrade(),
                    _ => {}
                }
            }
            Event::Graded(graded) => {
                self.redraw = Redraw::Now;
                if let Some(Home::Class(class)) = &mut self.home {
                    class.take(*graded);
                }
            }
            Event::Signal(Signal::Resized) => self.repaint(),
            Event::Signal(Signal::Resumed) => self.take_back()?,
            Event::Signal(signal) => return Err(Exit::Signal(signal)),
        }
        Ok(())
    }

    fn on_input(&mut self, input: event::Event, arrival: KeyArrival) -> Result<(), Exit> {
        let command = match input {
            // Windows reports each key's release too.
            event::Event::Key(key) if key.kind != KeyEventKind::Release => {
                match (Key::from(key), &mut self.debug, &mut self.home) {
                    (key, ..) if key.is_ctrl('z') && cfg!(unix) => return self.suspend(),
                    (key, ..) if key.is_ctrl('l') => {
                        self.repaint();
                        None
                    }
                    (key, None, _) if key.layout_hint().is_some() => {
                        self.notify(key.layout_hint().unwrap_or_default());
                        None
                    }
                    (key, Some(debug), _) => debug.on_key(key, arrival, &mut self.config),
                    (key, None, Some(Home::Picker(picker))) => picker.on_key(key),
                    (key, None, Some(Home::Class(class))) => class.on_key(key),
                    (key, None, Some(Home::NewFile(offer))) => offer.on_key(key),
                    (_, None, None) => None,
                }
            }
            event::Event::Mouse(mouse) => match (&mut self.debug, &mut self.home) {
                (Some(debug), _) => debug.on_mouse(mouse, &mut self.config),
                (None, Some(Home::Picker(picker))) => picker.on_mouse(mouse),
                (None, Some(Home::Class(class))) => class.on_mouse(mouse),
                (None, Some(Home::NewFile(_)) | None) => None,
            },
            event::Event::Paste(text) => {
                match &mut self.debug {
                    Some(debug) => debug.on_paste(&text),
                    None => self.notify(
                        "the paste is ignored, since there is nothing to type into here".to_owned(),
                    ),
                }
                None
            }
            _ => None,
        };
        match command {
            Some(command) => self.execute(command),
            None => Ok(()),
        }
    }

    fn execute(&mut self, command: AppCommand) -> Result<(), Exit> {
        match (command, &mut self.debug, &mut self.home) {
            (AppCommand::Quit, ..) => return Err(Exit::Quit),
            (AppCommand::Open(project, opened_from), ..) if self.launch.robot.is_some() => {
                return self.start_driver(|app| app.open(*project, opened_from));
            }
            (AppCommand::Open(project, opened_from), ..) => self.open(*project, opened_from),
            (AppCommand::Back, _, Some(_)) => self.close_debugger(),
            (AppCommand::Edit, ..) => return self.edit(),
            (AppCommand::ToggleMouse, Some(debug), _) if !Capabilities::detect().has_mouse => {
                debug.inform("this terminal does not report the mouse");
            }
            (AppCommand::ToggleMouse, Some(debug), _) => {
                self.config.mouse = !self.config.mouse;
                self.terminal.set_mouse(self.config.mouse);
                debug.inform(if self.config.mouse {
                    "the mouse is on"
                } else {
                    "the mouse is off, so you can select text"
                });
            }
            (AppCommand::Student(direction), Some(debug), Some(Home::Class(class))) => {
                match class.neighbour(direction) {
                    Some(open) => return self.execute(open),
                    None if direction == Direction::Forwards => {
                        debug.inform("this is the last program")
                    }
                    None => debug.inform("this is the first program"),
                }
            }
            (AppCommand::NextWorld, Some(debug), Some(Home::Class(class))) => {
                if let Some(project) = class.next_world() {
                    debug.start_over(project);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, project: Project, opened_from: OpenedFrom) {
        self.close_debugger();
        match self.launch.session(project) {
            Ok(session) => {
                self.debug = Some(DebugScreen::new(
                    session,
                    opened_from,
                    &self.config,
                    Vec::new(),
                ))
            }
            Err(error) => self.notify(error.to_string()),
        }
    }

    fn close_debugger(&mut self) {
        self.deadman.reset();
        if let Some(mut debug) = self.debug.take() {
            self.launch.is_robot_displaced = debug.is_robot_displaced();
            debug.quit();
        }
    }

    /// Shows a notice on the list that is under the debugger.
    fn notify(&mut self, notice: String) {
        match &mut self.home {
            Some(Home::Picker(picker)) => picker.notice = notice,
            Some(Home::Class(class)) => class.notice = notice,
            Some(Home::NewFile(offer)) => offer.notice = notice,
            None => {}
        }
    }

    fn edit(&mut self) -> Result<(), Exit> {
        let Some((path, line)) = self.debug.as_mut().and_then(DebugScreen::prepare_to_edit) else {
            return Ok(());
        };
        self.hand_over();
        self.is_editing.store(true, Ordering::SeqCst);
        let edited = editor::edit(&path, line);
        self.is_editing.store(false, Ordering::SeqCst);
        if let Some(debug) = &mut self.debug {
            if let Err(error) = edited {
                debug.complain(error);
            }
            debug.files_changed();
        }
        self.take_back()
    }

    /// Gives up the terminal while a driver starts, so that it can ask for a passphrase.
    fn start_driver(&mut self, prepare: impl FnOnce(&mut App)) -> Result<(), Exit> {
        self.hand_over();
        prepare(self);
        if let Some(debug) = &mut self.debug {
            debug.start_driver();
        }
        self.take_back()?;
        distrust_typed_ahead(&mut self.debug);
        Ok(())
    }

    fn suspend(&mut self) -> Result<(), Exit> {
        if let Some(debug) = &mut self.debug {
            debug.stop(StopCause::User);
            debug.pause();
        }
        self.hand_over();
        signals::suspend();
        self.take_back()
    }

    /// Gives the terminal to the shell or the editor, with nothing of ours still on its way in or
    /// out.
    fn hand_over(&mut self) {
        let deadline = Instant::now() + HANDOVER;
        while !self.is_reading
            && let Some(due) = self.terminal.display.last_answer_due()
            && terminal::swallow_answer(due.min(deadline))
        {
            self.terminal.display.answered();
        }
        self.terminal.leave(HANDOVER);
    }

    fn take_back(&mut self) -> Result<(), Exit> {
        self.redraw = Redraw::Now;
        self.terminal
            .enter(self.config.mouse)
            .map_err(|_| Exit::Signal(signals::HANG_UP))
    }

    fn repaint(&mut self) {
        self.terminal.display.invalidate();
        self.redraw = Redraw::Now;
    }
}

/// What was typed while a driver started was meant for that, or to stop it, and must not move the robot.
fn distrust_typed_ahead(debug: &mut Option<DebugScreen>) {
    if let Some(debug) = debug
        && terminal::is_input_waiting()
    {
        debug.stop(StopCause::User);
    }
}

/// Passes signals to the loop.
/// If that is stuck, or waits for an editor, a signal to end still ends the program.
fn forward_signals(events: Sender<Event>, is_editing: Arc<AtomicBool>) -> std::io::Result<()> {
    signals::listen(Listener::Screen, move |signal| {
        let is_editing = is_editing.load(Ordering::SeqCst);
        match signal {
            Signal::End(_) if is_editing => signal.exit(),
            _ if is_editing => {}
            Signal::End(_) | Signal::Interrupt => {
                let _ = events.send(Event::Signal(signal));
                std::thread::sleep(SHUTDOWN_GRACE);
                terminal::restore();
                signal.exit();
            }
            _ => _ = events.send(Event::Signal(signal)),
        }
    })
}
