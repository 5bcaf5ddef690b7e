//! A worker process that takes and gives lines. Threads do all that could block, so no wait is without a limit.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::Builder;
use std::time::{Duration, Instant};

use nondom_core::oracle::Limits;

const POLL: Duration = Duration::from_millis(25);

/// How long a worker has to hand over its incumbent once it is asked to stop.
const GRACE: Duration = Duration::from_millis(500);

pub(crate) enum Silence {
    /// With the last line of its log.
    Died(String),
    Hung,
    /// It did not stop in time.
    Overdue,
}

pub(crate) struct Process {
    child: Child,
    /// `None` once its input is closed.
    requests: Option<Sender<String>>,
    /// The requests so far, and the replies. Its greeting is a reply to none.
    sent: u64,
    answered: u64,
    replies: Receiver<String>,
    last_words: Receiver<String>,
}

impl Process {
    pub fn start(python: &Path) -> io::Result<Self> {
        let mut command = Command::new(python);
        // With -c, Python would look for modules in the user's folder first.
        let script = format!(
            "import sys; sys.path[:] = filter(None, sys.path); exec(compile({:?}, 'worker.py', 'exec'))",
            include_str!("worker.py")
        );
        command.arg("-c").arg(script).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        // Ctrl-C is for nondom, which then stops the worker in good order.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = command.spawn()?;
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let ((requests, to_write), (read, replies), (logged, last_words)) = (channel::<String>(), channel(), channel());
        let process = Self { child, requests: Some(requests), sent: 0, answered: 0, replies, last_words };
        let (Some(mut input), Some(output), Some(log)) = pipes else { return Err(io::ErrorKind::BrokenPipe.into()) };
        Builder::new().spawn(move || to_write.iter().try_for_each(|line| input.write_all(line.as_bytes())))?;
        Builder::new().spawn(move || lines(output).try_for_each(|line| read.send(line)))?;
        Builder::new().spawn(move || {
            let lines =
                lines(log).filter(|line| !line.trim().is_empty()).inspect(|line| tracing::info!("gurobipy: {line}"));
            logged.send(lines.last().unwrap_or_default())
        })?;
        Ok(process)
    }

    /// A worker that has gone shows in the next [`Process::receive`].
    pub fn send(&mut self, line: String) {
        self.sent += 1;
        self.write(line);
    }

    fn write(&self, line: String) {
        if let Some(requests) = &self.requests {
            drop(requests.send(line + "\n"));
        }
    }

    /// The reply to the last request. Once the limits are reached it asks the worker to stop, and waits only a little
    /// longer. A reply that comes after that is passed over.
    pub fn receive(&mut self, patience: Duration, limits: &Limits) -> Result<String, Silence> {
        let (mut last_heard, mut asked_to_stop) = (Instant::now(), None);
        loop {
            match self.replies.recv_timeout(POLL) {
                Ok(line) => {
                    last_heard = Instant::now();
                    self.answered += u64::from(!line.is_empty());
                    if self.answered > self.sent {
                        return Ok(line);
                    }
                }
                Err(RecvTimeoutError::Timeout) if last_heard.elapsed() > patience => return Err(Silence::Hung),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(Silence::Died(self.cause_of_death())),
            }
            if limits.are_reached() {
                if asked_to_stop.get_or_insert_with(Instant::now).elapsed() > GRACE {
                    return Err(Silence::Overdue);
                }
                self.write(self.sent.to_string());
            } else if self.answered < self.sent {
                self.write((self.sent - 1).to_string());
            }
        }
    }

    fn cause_of_death(&mut self) -> String {
        let last_words = self.last_words.recv_timeout(GRACE).ok().filter(|words| !words.is_empty());
        last_words.unwrap_or_else(|| self.end().map_or_else(|error| error.to_string(), |status| status.to_string()))
    }

    fn end(&mut self) -> io::Result<std::process::ExitStatus> {
        self.child.kill().and_then(|()| self.child.wait())
    }
}

impl Drop for Process {
    /// An idle worker ends when its input does, and gives its licence back. A server would hold that of a killed one.
    fn drop(&mut self) {
        self.requests = None;
        if self.answered > self.sent {
            drop(self.last_words.recv_timeout(GRACE));
        }
        drop(self.end());
    }
}

fn lines(pipe: impl Read) -> impl Iterator<Item = String> {
    BufReader::new(pipe)
        .split(b'\n')
        .map_while(Result::ok)
        .map(|line| String::from_utf8_lossy(&line).trim_end().to_owned())
}
