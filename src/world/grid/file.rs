//! Reads a grid's world file.

use std::rc::Rc;

use super::{Cell, Facing, Floor, Grid};
use crate::files::toml::{Item, Parsed, Table};
use crate::limits;

pub fn read(table: Table<'_>) -> Parsed<Grid> {
    let mut grid = Grid::default();
    let side = table
        .get("size")
        .map(|size| size.int(1..=limits::BOARD_SIDE))
        .transpose()?;
    let mut board = Floor::empty(side.map_or(grid.floor.last, |side| Cell::new(side, side)));
    if let Some(map) = table.get("map") {
        let drawn = read_map(map, &mut grid)?;
        if side.is_some() && drawn.last != board.last {
            return Err(map.mistake(format!(
                "the map is {} by {}, which is not `size`",
                drawn.last.x, drawn.last.y
            )));
        }
        board = drawn;
    }
    table.each("obstacles", usize::MAX, |item| {
        let (_, index) = cell_on(&board, item)?;
        board.obstacles[index] = true;
        Ok(())
    })?;
    let free_cell = |item| match cell_on(&board, item)? {
        (cell, index) if board.obstacles[index] => {
            Err(item.mistake(format!("{cell} is an obstacle")))
        }
        (cell, _) => Ok(cell),
    };
    table.each("chips", usize::MAX, |item| {
        let cell = free_cell(item)?;
        let is_new = Rc::make_mut(&mut grid.chips).insert(cell);
        if is_new {
            Ok(())
        } else {
            Err(item.mistake(format!("{cell} has a chip already; a cell holds only one")))
        }
    })?;
    table.each("balloons", usize::MAX, |item| {
        free_cell(item).map(|cell| grid.add_balloons(cell, 1))
    })?;

    let robot = &mut grid.robot;
    if let Some(keys) = table.get("robot") {
        let keys = keys
            .table()?
            .allow(&["at", "facing", "chips", "balloons"])?;
        robot.at = keys.or("at", robot.at, free_cell)?;
        robot.facing = keys.or("facing", robot.facing, Item::choice)?;
        robot.chips = keys.or("chips", robot.chips, |item| item.int(0..=limits::CARRIED))?;
        robot.balloons = keys.or("balloons", robot.balloons, |item| {
            item.int(0..=limits::CARRIED)
        })?;
    }
    grid.floor = Rc::new(board);
    match table.get("obstacles").or(table.get("map")) {
        Some(item) if !grid.is_free(grid.robot.at) => Err(item.mistake(format!(
            "the robot starts at {}, on an obstacle; set `robot.at`",
            grid.robot.at
        ))),
        _ => Ok(grid),
    }
}

fn cell_on(board: &Floor, item: Item<'_>) -> Parsed<(Cell, usize)> {
    let shape = if item.key == "at" {
        "a cell: [column, row]"
    } else {
        "a list of cells: [[column, row], ...]"
    };
    let [x, y] = item.numbers(shape)?;
    if x.fract() != 0.0 || y.fract() != 0.0 {
        return Err(item.must_be(format_args!("{shape}, in whole numbers")));
    }
    let (cell, last) = (Cell::new(x as i64, y as i64), board.last);
    let index = board.index(cell).ok_or_else(|| {
        item.mistake(format!(
            "{cell} is off the board, which runs from (1,1) to {last}"
        ))
    })?;
    Ok((cell, index))
}

fn read_map(map: Item<'_>, grid: &mut Grid) -> Parsed<Floor> {
    let lines: Vec<_> = map.text()?.split('\n').collect();
    let mut obstacles = Vec::new();
    let (mut last, mut robots) = (Cell { x: 0, y: 0 }, 0);
    for (index, line) in lines
        .iter()
        .enumerate()
        .filter(|(_, line)| !line.trim().is_empty())
    {
        let mistake = |message| map.mistake_in_text(lines.len() - 1 - index, message);
        let mut cell = Cell {
            x: 0,
            y: last.y + 1,
        };
        // A word processor makes one character of three dots.
        for sign in line
            .replace('…', "...")
            .chars()
            .filter(|sign| !sign.is_whitespace())
        {
            cell.x += 1;
            obstacles.push(sign == '#');
            let facing = "^>v<"
                .find(sign.to_ascii_lowercase())
                .map(|index| <Facing as strum::VariantArray>::VARIANTS[index]);
            match (sign.to_ascii_lowercase(), facing) {
                ('.' | '#', _) => {}
                ('c', _) => _ = Rc::make_mut(&mut grid.chips).insert(cell),
                ('b', _) => grid.add_balloons(cell, 1),
                (_, Some(_)) if robots > 0 => {
                    return Err(mistake(format!("the map has a second robot, at {cell}")));
                }
                (_, Some(facing)) => (grid.robot.at, grid.robot.facing, robots) = (cell, facing, 1),
                _ => {
                    return Err(mistake(format!(
                        "`{sign}` at {cell} is not one of the map's signs: . # c b ^ > v <"
                    )));
                }
            }
        }
        if last.y > 0 && cell.x != last.x {
            return Err(mistake(format!(
                "row {} of the map has {} cells, but the first has {}",
                cell.y, cell.x, last.x
            )));
        }
        last = cell;
    }
    if last.y == 0 || i64::from(last.x.max(last.y)) > limits::BOARD_SIDE {
        return Err(map.must_be(format_args!(
            "from 1 to {} cells along each side",
            limits::BOARD_SIDE
        )));
    }
    Ok(Floor { last, obstacles })
}
