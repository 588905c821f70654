//! The two plots of docs/performance.md.

use std::error::Error;
use std::path::Path;

use plotters::prelude::*;

use crate::letters::Doubled;
use crate::packets::{Bursts, BurstsInBlocks, Pairs};
use crate::recorder::Recorder;

type BytesForLen = fn(u64) -> usize;

const GREY: RGBColor = RGBColor(120, 120, 120);
const COLOURS: [RGBColor; 4] =
    [RGBColor(0, 114, 178), RGBColor(230, 159, 0), RGBColor(0, 158, 115), RGBColor(204, 121, 167)];
const FONT: (&str, i32) = ("sans-serif", 16);
const TITLE: (&str, i32) = ("sans-serif", 22);

pub fn draw(recorder: &Recorder, folder: &Path) -> Result<(), Box<dyn Error>> {
    memory(&folder.join("memory.svg"))?;
    speed(recorder, &folder.join("speed.svg"))
}

fn memory(path: &Path) -> Result<(), Box<dyn Error>> {
    let area = SVGBackend::new(path, (800, 440)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption("Memory against length", TITLE)
        .margin(20)
        .x_label_area_size(45)
        .y_label_area_size(80)
        .build_cartesian_2d(10.0..40.0, 0.0..40.0)?;
    let size = |power: &f64| {
        ["1 B", "1 KiB", "1 MiB", "1 GiB", "1 TiB"][(*power as usize / 10).min(4)].to_owned()
    };
    let letters = |power: &f64| format!("2^{power}");
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .label_style(FONT)
        .x_labels(4)
        .y_labels(5)
        .x_desc("letters")
        .x_label_formatter(&letters)
        .y_label_formatter(&size)
        .draw()?;

    let lines: [(_, BytesForLen); 5] = [
        ("a buffer", |len| len as usize),
        ("O(n): intervals, .*aa.*", |len| size_of::<Doubled>() + 8 * Doubled::words_needed(len)),
        ("O(√n): blocks, a*b*a*b*a*b*", |len| {
            size_of::<BurstsInBlocks>() + 8 * BurstsInBlocks::words_needed(len)
        }),
        ("O(log n): runs, a*b*a*b*a*b*", |len| size_of::<Bursts>() + 8 * Bursts::words_needed(len)),
        ("O(1): counts, (ab)*", |len| size_of::<Pairs>() + 8 * Pairs::words_needed(len)),
    ];
    for ((label, bytes), colour) in lines.into_iter().zip([GREY].into_iter().chain(COLOURS)) {
        let points = (10..=40).map(|power| (f64::from(power), (bytes(1 << power) as f64).log2()));
        let series = chart.draw_series(LineSeries::new(points, colour.stroke_width(3)))?;
        series
            .label(label)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(3)));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(FONT)
        .background_style(WHITE)
        .draw()?;
    Ok(area.present()?)
}

fn speed(recorder: &Recorder, path: &Path) -> Result<(), Box<dyn Error>> {
    let rows: Vec<_> = recorder.rows.iter().filter(|row| row.group == "stream").rev().collect();
    let fastest = rows.iter().map(|row| row.units as f64 / row.ours / 1e9).fold(1.0, f64::max);
    let area = SVGBackend::new(path, (800, 520)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption("16 MiB in shuffled 1,460-byte packets", TITLE)
        .margin(20)
        .x_label_area_size(45)
        .y_label_area_size(140)
        .build_cartesian_2d(0.0..fastest * 1.1, -0.5..rows.len() as f64 - 0.5)?;
    let name = |place: &f64| {
        rows.get(place.round() as usize).map_or(String::new(), |row| row.name.clone())
    };
    chart
        .configure_mesh()
        .disable_y_mesh()
        .light_line_style(TRANSPARENT)
        .label_style(FONT)
        .y_labels(rows.len())
        .y_label_formatter(&name)
        .x_desc("GB/s")
        .draw()?;

    for (index, (engine, colour)) in
        ["ooo", "regex", "dense DFA"].into_iter().zip([COLOURS[0], COLOURS[1], GREY]).enumerate()
    {
        let bars = rows.iter().enumerate().map(|(place, row)| {
            let seconds =
                row.peers.iter().find(|peer| peer.0 == engine).map_or(row.ours, |peer| peer.1);
            let top = place as f64 + 0.39 - 0.26 * index as f64;
            Rectangle::new(
                [(0.0, top), (row.units as f64 / seconds / 1e9, top - 0.24)],
                colour.filled(),
            )
        });
        let label =
            if index == 0 { "ooo, as a stream".into() } else { format!("copy, then {engine}") };
        chart
            .draw_series(bars)?
            .label(label)
            .legend(move |(x, y)| Rectangle::new([(x, y - 5), (x + 20, y + 5)], colour.filled()));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::LowerRight)
        .label_font(FONT)
        .background_style(WHITE)
        .draw()?;
    Ok(area.present()?)
}
