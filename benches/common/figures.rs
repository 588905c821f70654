//! Numbers and headers for the Markdown tables of docs/performance.md.

/// Two or three digits that count.
pub fn figure(value: impl Into<Option<f64>>) -> String {
    let Some(value) = value.into() else { return String::new() };
    let decimals = match value {
        ..0.1 => 3,
        ..2.0 => 2,
        ..100.0 => 1,
        _ => 0,
    };
    format!("{value:.decimals$}")
}

pub fn with_commas(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", with_commas(number / 1000), number % 1000),
    }
}

/// The geometric mean, in bold.
pub fn mean(ratios: impl Iterator<Item = f64>) -> String {
    let logs: Vec<_> = ratios.map(f64::ln).collect();
    if logs.is_empty() {
        return String::new();
    }
    format!("**{}**", figure((logs.iter().sum::<f64>() / logs.len() as f64).exp()))
}

/// The first column is text, and the others are numbers.
pub fn header(title: &str, columns: &str) {
    println!("\n{title}\n\n| {columns} |");
    println!("|---|{}", "--:|".repeat(columns.matches('|').count()));
}
