//! The two plots of docs/performance.md.

use std::error::Error;
use std::path::Path;

use plotters::prelude::*;

use crate::letters::Doubled;
use crate::packets::{Bursts, BurstsInBlocks, Pairs};
use common::recorder::{Recorder, bytes_held};

type BytesForLen = fn(u64) -> usize;

const GREY: RGBColor = RGBColor(120, 120, 120);
const BLUE: RGBColor = RGBColor(0, 114, 178);
const ORANGE: RGBColor = RGBColor(230, 159, 0);
const GREEN: RGBColor = RGBColor(0, 158, 115);
const PINK: RGBColor = RGBColor(204, 121, 167);

const FONT: (&str, i32) = ("sans-serif", 16);
const TITLE: (&str, i32) = ("sans-serif", 22);

/// The bars of one row, in units of the distance between rows.
const FIRST_BAR_TOP: f64 = 0.39;
const BAR_SPACING: f64 = 0.26;
const BAR_THICKNESS: f64 = 0.24;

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

    let lines: [(_, _, BytesForLen); 5] = [
        ("a buffer", GREY, |len| len as usize),
        ("O(n): intervals, .*aa.*", BLUE, |len| bytes_held::<Doubled>(Doubled::words_needed(len))),
        ("O(√n): blocks, a*b*a*b*a*b*", ORANGE, |len| {
            bytes_held::<BurstsInBlocks>(BurstsInBlocks::words_needed(len))
        }),
        ("O(log n): runs, a*b*a*b*a*b*", GREEN, |len| {
            bytes_held::<Bursts>(Bursts::words_needed(len))
        }),
        ("O(1): counts, (ab)*", PINK, |len| bytes_held::<Pairs>(Pairs::words_needed(len))),
    ];
    for (label, colour, bytes) in lines {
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
    let fastest = rows.iter().map(|row| row.rate(row.ours)).fold(1.0, f64::max);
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

    let engines = [
        ("ooo, as a stream", None, BLUE),
        ("copy, then regex", Some("regex"), ORANGE),
        ("copy, then dense DFA", Some("dense DFA"), GREY),
    ];
    for (index, (label, peer_name, colour)) in engines.into_iter().enumerate() {
        let mut bars = Vec::new();
        for (place, row) in rows.iter().enumerate() {
            let seconds = match peer_name {
                None => row.ours,
                Some(name) => match row.peers.iter().find(|peer| peer.name == name) {
                    Some(peer) => peer.seconds,
                    // The filter left this peer out.
                    None => continue,
                },
            };
            let top = place as f64 + FIRST_BAR_TOP - BAR_SPACING * index as f64;
            let corners = [(0.0, top), (row.rate(seconds), top - BAR_THICKNESS)];
            bars.push(Rectangle::new(corners, colour.filled()));
        }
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
