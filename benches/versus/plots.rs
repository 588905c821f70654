//! The two plots of docs/performance.md, each in two panels.

use std::path::Path;

use common::packets::{PACKET_BYTES, SHORT_PACKET_BYTES};
use common::plot::{
    BLUE, Drawn, FONT, GREEN, GREY, ORANGE, PINK, Panel, SKY, Series, TITLE, bars, side_by_side,
};
use common::queue::HYPERSCAN;
use common::recorder::{Recorder, Row, bytes_held};
use plotters::prelude::*;

use crate::letters::Doubled;
use crate::memory::{queue_bytes, stream_bytes};
use crate::packets::{Bursts, BurstsInBlocks, Keywords, Literal, Pairs, Signatures};
use crate::tables::{buffered, queued};

pub fn draw(recorder: &Recorder, folder: &Path) -> Drawn {
    side_by_side(&folder.join("memory.svg"), memory_against_disorder, memory_against_length)?;
    let long = speed_rows(recorder, "stream", "search");
    let short = speed_rows(recorder, "short", "short search");
    side_by_side(
        &folder.join("speed.svg"),
        |panel| speed(panel, "16 MiB in shuffled 1,460-byte packets", &long),
        |panel| speed(panel, "In 64-byte packets", &short),
    )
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

/// The rows of one group, with each search as it did in real text.
fn speed_rows<'a>(recorder: &'a Recorder, group: &str, real_group: &str) -> Vec<&'a Row> {
    let in_real_text = |row: &'a Row| {
        let mut rows = recorder.rows.iter();
        rows.find(|real| real.group == real_group && real.name == row.name).unwrap_or(row)
    };
    recorder.rows.iter().filter(|row| row.group == group).map(in_real_text).collect()
}

fn speed(panel: &Panel, title: &str, rows: &[&Row]) -> Drawn {
    let series = |label, colour, seconds: fn(&Row) -> Option<f64>| {
        let values = rows.iter().map(|row| Some(row.rate(seconds(row)?))).collect();
        Series { label, colour, values }
    };
    let sides = [
        series("ooo, as a stream", BLUE, |row| Some(row.ours)),
        series("a buffer and regex", GREY, buffered),
        series(HYPERSCAN, ORANGE, queued),
    ];
    let names: Vec<_> = rows.iter().map(|row| row.name.as_str()).collect();
    bars(panel, title, "GB/s", &names, &sides)
}
