//! The programs of a run: robot 1's, and those that its world gives the other robots.

use std::path::PathBuf;
use std::rc::Rc;

use crate::compile::Program;
use crate::files::is_same_file;
use crate::world::Peer;

/// It always has robot 1, and is in the order of the ids.
#[derive(Clone)]
pub struct Team(Vec<Member>);

#[derive(Clone)]
pub struct Member {
    pub id: Peer,
    pub path: PathBuf,
    pub program: Rc<Program>,
}

impl Team {
    /// Robots that run the same file share one program, and so its breakpoints.
    pub fn new(path: PathBuf, program: Rc<Program>, partners: &[Member]) -> Team {
        let mut members = vec![Member {
            id: Peer::FIRST,
            path,
            program,
        }];
        for partner in partners {
            let twin = members
                .iter()
                .find(|it| is_same_file(&it.path, &partner.path));
            let program = twin.unwrap_or(partner).program.clone();
            members.push(Member {
                program,
                ..partner.clone()
            });
        }
        members.sort_by_key(|member| member.id);
        Team(members)
    }

    pub fn members(&self) -> &[Member] {
        &self.0
    }

    /// From now on, each robot's program is in the file that it has in `other`.
    pub fn take_paths_of(&mut self, other: &Team) {
        for member in &mut self.0 {
            member.path = other
                .get(member.id)
                .map(|it| it.path.clone())
                .unwrap_or_default();
        }
    }

    pub fn get(&self, robot: Peer) -> Option<&Member> {
        self.0.iter().find(|member| member.id == robot)
    }

    pub fn first(&self) -> &Member {
        self.get(Peer::FIRST).unwrap_or(&self.0[0])
    }

    pub fn is_alone(&self) -> bool {
        self.0.len() == 1
    }

    /// One whose program has errors. Robot 1 comes before the master.
    pub fn broken(&self) -> Option<&Member> {
        let mut all = std::iter::once(self.first()).chain(&self.0);
        all.find(|member| member.program.has_errors())
    }
}

impl From<Program> for Team {
    fn from(program: Program) -> Team {
        Team::new(PathBuf::new(), Rc::new(program), &[])
    }
}

impl Member {
    pub fn file_name(&self) -> String {
        self.path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    }
}
