//! What the plots of docs/performance.md have in common.

use std::error::Error;
use std::path::{Path, PathBuf};

use plotters::coord::Shift;
use plotters::prelude::*;

pub type Panel<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Drawn = Result<(), Box<dyn Error>>;

pub const GREY: RGBColor = RGBColor(120, 120, 120);
pub const BLUE: RGBColor = RGBColor(0, 114, 178);
pub const SKY: RGBColor = RGBColor(86, 180, 233);
pub const ORANGE: RGBColor = RGBColor(230, 159, 0);
pub const GREEN: RGBColor = RGBColor(0, 158, 115);
pub const PINK: RGBColor = RGBColor(204, 121, 167);

pub const FONT: (&str, i32) = ("sans-serif", 16);
pub const TITLE: (&str, i32) = ("sans-serif", 20);

const PANEL_WIDTH: u32 = 560;
const HEIGHT: u32 = 500;

/// What the bars of one row take, in units of the distance between rows.
const ROW_THICKNESS: f64 = 0.78;

/// The folder that `OOO_PLOTS` names, if plots are wanted.
pub fn folder() -> Option<PathBuf> {
    // Cargo runs a benchmark in its package's folder, one below the workspace.
    std::env::var_os("OOO_PLOTS").map(|folder| Path::new("..").join(folder))
}

pub fn side_by_side(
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

/// One bar in each row that has a value.
pub struct Series {
    pub label: &'static str,
    pub colour: RGBColor,
    pub values: Vec<Option<f64>>,
}

/// Draws the rows from the top down, under a legend.
pub fn bars(panel: &Panel, title: &str, unit: &str, rows: &[&str], series: &[Series]) -> Drawn {
    let values = series.iter().flat_map(|each| each.values.iter().flatten().copied());
    let longest = values.fold(1.0, f64::max);
    let top_row = rows.len().max(1) as f64 - 1.0;
    let legend_height = 0.075 * (series.len() * rows.len()) as f64;
    let mut chart = ChartBuilder::on(panel)
        .caption(title, TITLE)
        .margin(20)
        .x_label_area_size(45)
        .y_label_area_size(125)
        .build_cartesian_2d(0.0..longest * 1.05, -0.5..top_row + 0.5 + legend_height)?;
    let name = |height: &f64| {
        let row = (0..rows.len()).find(|&row| (top_row - row as f64 - height).abs() < 0.01);
        row.map_or("", |row| rows[row]).to_string()
    };
    chart
        .configure_mesh()
        .disable_y_mesh()
        .light_line_style(TRANSPARENT)
        .label_style(FONT)
        .x_labels(6)
        .y_labels(2 * rows.len())
        .set_tick_mark_size(LabelAreaPosition::Left, 0)
        .y_label_formatter(&|height| name(height) + "\u{a0}")
        .x_desc(unit)
        .draw()?;

    let spacing = ROW_THICKNESS / series.len() as f64;
    for (index, Series { label, colour, values }) in series.iter().enumerate() {
        let mut bars = Vec::new();
        for (row, value) in values.iter().enumerate() {
            let Some(value) = *value else { continue };
            let top = top_row - row as f64 + ROW_THICKNESS / 2.0 - spacing * index as f64;
            bars.push(Rectangle::new([(0.0, top), (value, top - 0.9 * spacing)], colour.filled()));
        }
        chart
            .draw_series(bars)?
            .label(*label)
            .legend(|(x, y)| Rectangle::new([(x, y - 5), (x + 20, y + 5)], colour.filled()));
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::UpperRight).label_font(FONT).background_style(WHITE);
    Ok(legend.draw()?)
}
