//! Snapshots, against docs/snapshots.md.

mod damage;
mod fixtures;
mod format;
mod resuming;

/// CRC-64/XZ, a bit at a time.
fn crc(bytes: &[u8]) -> u64 {
    let shift = |crc: u64, _| (crc >> 1) ^ ((crc & 1) * 0xc96c_5795_d787_0f42);
    !bytes.iter().fold(u64::MAX, |crc, &byte| (0..8).fold(crc ^ u64::from(byte), shift))
}

/// `content` and its checksum.
fn sealed(content: &[u8]) -> Vec<u8> {
    [content, &crc(content).to_le_bytes()].concat()
}
