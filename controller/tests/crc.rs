//! The link's CRCs: their minimum distances, and that frames are checked by those very codes.

use twindimm_controller::fbdimm::{Direction, Fault, NorthFrame, SouthFrame};

/// The generators, with their highest term.
const SOUTH: u32 = 1 << 22 | 0x2b_6a25;
const NORTH: u32 = 1 << 24 | 0xbb_a1b5;

/// What an error in each bit does to the remainder: x^bit modulo the generator, by long division.
fn syndromes(generator: u32, bits: u32) -> Vec<u32> {
    let times_x = |&power: &u32| Some((power << 1).min(power << 1 ^ generator));
    let powers = std::iter::successors(Some(1), times_x);
    powers.take(bits as usize).collect()
}

/// Calls `visit` with the syndrome of every error of `weight` of these bits, added to `sum`.
fn each_error(bits: &[u32], weight: u32, sum: u32, visit: &mut impl FnMut(u32)) {
    if weight == 0 {
        return visit(sum);
    }
    for (index, bit) in bits.iter().enumerate() {
        each_error(&bits[..index], weight - 1, sum ^ bit, visit);
    }
}

/// The fewest flipped bits that pass the CRC, or 9 if it takes more than 8.
///
/// Such an error splits into two smaller ones with the same syndrome.
fn minimum_distance(bits: &[u32]) -> u32 {
    const UNSEEN: u8 = u8::MAX;
    let mut weights = vec![UNSEEN; 1 << 24];
    let mut distance = 9;
    for weight in 0..=4 {
        each_error(
            bits,
            weight,
            0,
            &mut |syndrome| match &mut weights[syndrome as usize] {
                first @ &mut UNSEEN => *first = weight as u8,
                first => distance = distance.min(weight + u32::from(*first)),
            },
        );
    }
    distance
}

fn north_frame(bits: impl IntoIterator<Item = u32>) -> NorthFrame {
    let flip = |fault: Fault, bit| fault.flipping(Direction::North, bit);
    NorthFrame::IDLE.flipped(bits.into_iter().fold(Fault::at(0, 0), flip).north)
}

fn south_frame(bits: impl IntoIterator<Item = u32>) -> SouthFrame {
    // No command, and its remainder inverted.
    let idle = (1 << 22) - 1;
    SouthFrame(bits.into_iter().fold(idle, |frame, bit| frame ^ 1 << bit))
}

/// Flipping a bit spoils a frame, and flipping its syndrome in the CRC mends it. As a CRC is
/// linear, that fixes the whole code.
fn assert_checked_by(generator: u32, bits: u32, is_intact: impl Fn(Vec<u32>) -> bool) {
    assert!(is_intact(Vec::new()));
    for (bit, syndrome) in (0..).zip(syndromes(generator, bits)) {
        assert!(!is_intact(vec![bit]), "bit {bit}");
        let mending = (0..32).filter(|place| syndrome >> place & 1 != 0);
        assert!(is_intact(mending.chain([bit]).collect()), "bit {bit}");
    }
}

#[test]
fn frames_are_checked_by_these_generators() {
    assert_eq!([SouthFrame::BITS, NorthFrame::BITS], [120, 168]);
    assert_checked_by(SOUTH, 120, |bits| south_frame(bits).is_intact());
    assert_checked_by(NORTH, 168, |bits| north_frame(bits).is_intact());
}

#[test]
fn no_southbound_error_of_fewer_than_eight_bits_passes() {
    assert_eq!(minimum_distance(&syndromes(SOUTH, 120)), 8);
}

#[test]
fn no_northbound_error_of_fewer_than_seven_bits_passes() {
    assert_eq!(minimum_distance(&syndromes(NORTH, 168)), 7);
}

#[test]
fn the_search_finds_the_distances_of_known_codes() {
    // Hamming's (7, 4) code, CRC-16-CCITT, and Golay's (23, 12) code.
    for (generator, bits, distance) in [(0b1011, 7, 3), (0x1_1021, 40, 4), (0xc75, 23, 7)] {
        assert_eq!(minimum_distance(&syndromes(generator, bits)), distance);
    }
}

#[test]
fn a_dead_or_stuck_link_fails_its_crc() {
    assert!(!SouthFrame(0).is_intact() && !SouthFrame((1 << 120) - 1).is_intact());
    for byte in [0, 0xff] {
        assert!(!NorthFrame::from_le_bytes([byte; 21]).is_intact());
    }
    assert!(!NorthFrame::ALERT.is_intact());
}
