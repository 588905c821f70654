//! The two plots of docs/performance.md, each in two panels.

use std::error::Error;
use std::path::Path;

use common::packets::{PACKET_BYTES, SHORT_PACKET_BYTES};
use common::recorder::{Recorder, Row, bytes_held};
use plotters::coord::Shift;
use plotters::prelude::*;

use crate::letters::Doubled;
use crate::memory::{queue_bytes, stream_bytes};
use crate::packets::{Bursts, BurstsInBlocks, Keywords, Literal, Pairs, Signatures};
use crate::searches::HYPERSCAN;
use crate::tables::{buffered, queued};

type Panel<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), Box<dyn Error>>;
type Seconds = fn(&Row) -> Option<f64>;

const GREY: RGBColor = RGBColor(120, 120, 120);
const BLUE: RGBColor = RGBColor(0, 114, 178);
const SKY: RGBColor = RGBColor(86, 180, 233);
const ORANGE: RGBColor = RGBColor(230, 159, 0);
const GREEN: RGBColor = RGBColor(0, 158, 115);
const PINK: RGBColor = RGBColor(204, 121, 167);

const FONT: (&str, i32) = ("sans-serif", 16);
const TITLE: (&str, i32) = ("sans-serif", 20);

const PANEL_WIDTH: u32 = 560;
const HEIGHT: u32 = 500;

/// The bars of one row, in units of the distance between rows.
const FIRST_BAR_TOP: f64 = 0.39;
const BAR_SPACING: f64 = 0.26;
const BAR_THICKNESS: f64 = 0.24;

pub fn draw(recorder: &Recorder, folder: &Path) -> Drawn {
    side_by_side(&folder.join("memory.svg"), memory_against_disorder, memory_against_length)?;
    let long = speed_rows(recorder, "stream", "search");
    let short = speed_rows(recorder, "short", "short search");
    side_by_side(
        &folder.join("speed.svg"),
        |panel| speed(panel, "16 MiB in shuffled 1,460-byte packets", &long, true),
        |panel| speed(panel, "In 64-byte packets", &short, false),
    )
}

fn side_by_side(
    path: &Path,
    left: impl Fn(&Panel) -> Drawn,
    right: impl Fn(&Panel) -> Drawn,
) -> Drawn {
    let area = SVGBackend::new(path, (2 * PANEL_WIDTH, HEIGHT)).into_drawing_area();
    area.fill(&WHITE)?;
    let (left_panel, right_panel) = area.split_horizontally(PANEL_WIDTH);
    left(&left_panel)?;
    right(&right_panel)?;
    Ok(area.present()?)
}

/// Bytes held, against some number.
struct Line {
    label: String,
    colour: RGBColor,
    points: Vec<(u64, usize)>,
}

fn memory_against_disorder(panel: &Panel) -> Drawn {
    let line = |label: &str, colour, points: [(usize, usize); 6]| Line {
        label: label.into(),
        colour,
        points: points.map(|(window, bytes)| (window as u64, bytes)).into(),
    };
    let queue =
        |packet| stream_bytes::<Literal>().map(|(window, _)| (window, queue_bytes(packet, window)));
    let lines = [
        line("Hyperscan's queue, 1,460-byte packets", ORANGE, queue(PACKET_BYTES)),
        line("Hyperscan's queue, 64-byte packets", GREY, queue(SHORT_PACKET_BYTES)),
        line("a stream, 1,560 states", PINK, stream_bytes::<Signatures>()),
        line("a stream, 8 keywords", SKY, stream_bytes::<Keywords>()),
        line("a stream, a literal", BLUE, stream_bytes::<Literal>()),
    ];
    memory(panel, "Streams: memory against disorder", "packets shuffled together", 30.0, &lines)
}

fn memory_against_length(panel: &Panel) -> Drawn {
    let line = |label: &str, colour, bytes: fn(u64) -> usize| Line {
        label: label.into(),
        colour,
        points: (10..=40).map(|power| (1 << power, bytes(1 << power))).collect(),
    };
    let lines = [
        line("a buffer, which any order needs", GREY, |len| len as usize),
        line("O(n): intervals, .*aa.*", BLUE, |len| {
            bytes_held::<Doubled>(Doubled::words_needed(len))
        }),
        line("O(√n): blocks, a*b*a*b*a*b*", ORANGE, |len| {
            bytes_held::<BurstsInBlocks>(BurstsInBlocks::words_needed(len))
        }),
        line("O(log n): runs, a*b*a*b*a*b*", GREEN, |len| {
            bytes_held::<Bursts>(Bursts::words_needed(len))
        }),
        line("O(1): counts, (ab)*", PINK, |len| bytes_held::<Pairs>(Pairs::words_needed(len))),
    ];
    memory(panel, "Evaluators: memory against length", "letters", 50.0, &lines)
}

/// Both axes are in powers of two, and the bytes go up to the power `top`.
fn memory(panel: &Panel, title: &str, x_name: &str, top: f64, lines: &[Line]) -> Drawn {
    let in_powers = |&(x, bytes): &(u64, usize)| ((x as f64).log2(), (bytes as f64).log2());
    let xs: Vec<_> = lines[0].points.iter().map(|point| in_powers(point).0).collect();
    let mut chart = ChartBuilder::on(panel)
        .caption(title, TITLE)
        .margin(20)
        .x_label_area_size(45)
        .y_label_area_size(60)
        .build_cartesian_2d(xs[0]..xs[xs.len() - 1], 0.0..top)?;
    let size = |power: &f64| {
        let power = *power as usize;
        format!("{} {}", 1 << (power % 10), ["B", "KiB", "MiB", "GiB", "TiB", "PiB"][power / 10])
    };
    let number = |&power: &f64| {
        if power <= 10.0 { power.exp2().to_string() } else { format!("2^{power}") }
    };
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .label_style(FONT)
        .x_labels(6)
        .y_labels(7)
        .x_desc(x_name)
        .x_label_formatter(&number)
        .y_label_formatter(&size)
        .draw()?;
    for line in lines {
        let style = line.colour.stroke_width(3);
        chart
            .draw_series(LineSeries::new(line.points.iter().map(in_powers), style))?
            .label(&line.label)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::UpperLeft).label_font(FONT).background_style(WHITE);
    Ok(legend.draw()?)
}

/// From the bottom up: the rows of one group, with each search as it did in real text.
fn speed_rows<'a>(recorder: &'a Recorder, group: &str, real_group: &str) -> Vec<&'a Row> {
    let in_real_text = |row: &'a Row| {
        let mut rows = recorder.rows.iter();
        rows.find(|real| real.group == real_group && real.name == row.name).unwrap_or(row)
    };
    recorder.rows.iter().filter(|row| row.group == group).map(in_real_text).rev().collect()
}

fn speed(panel: &Panel, title: &str, rows: &[&Row], has_legend: bool) -> Drawn {
    let sides: [(_, _, Seconds); 3] = [
        ("ooo, as a stream", BLUE, |row| Some(row.ours)),
        ("a buffer and regex", GREY, buffered),
        (HYPERSCAN, ORANGE, queued),
    ];
    let mut fastest: f64 = 1.0;
    for (_, _, seconds) in sides {
        fastest =
            rows.iter().filter_map(|row| Some(row.rate(seconds(row)?))).fold(fastest, f64::max);
    }
    let mut chart = ChartBuilder::on(panel)
        .caption(title, TITLE)
        .margin(20)
        .x_label_area_size(45)
        .y_label_area_size(125)
        .build_cartesian_2d(0.0..fastest * 1.05, -0.5..rows.len().max(1) as f64 - 0.5)?;
    let name = |place: &f64| {
        rows.get(place.round() as usize).map_or(String::new(), |row| row.name.clone())
    };
    chart
        .configure_mesh()
        .disable_y_mesh()
        .light_line_style(TRANSPARENT)
        .label_style(FONT)
        .x_labels(6)
        .y_labels(rows.len())
        .y_label_formatter(&name)
        .x_desc("GB/s")
        .draw()?;

    for (index, (label, colour, seconds)) in sides.into_iter().enumerate() {
        let mut bars = Vec::new();
        for (place, row) in rows.iter().enumerate() {
            let Some(seconds) = seconds(row) else { continue };
            let top = place as f64 + FIRST_BAR_TOP - BAR_SPACING * index as f64;
            let corners = [(0.0, top), (row.rate(seconds), top - BAR_THICKNESS)];
            bars.push(Rectangle::new(corners, colour.filled()));
        }
        chart
            .draw_series(bars)?
            .label(label)
            .legend(move |(x, y)| Rectangle::new([(x, y - 5), (x + 20, y + 5)], colour.filled()));
    }
    if has_legend {
        let mut legend = chart.configure_series_labels();
        legend.position(SeriesLabelPosition::UpperRight).label_font(FONT).background_style(WHITE);
        legend.draw()?;
    }
    Ok(())
}
