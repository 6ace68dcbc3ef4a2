//! .mat files, written here by the published layout of levels 4 and 5.

use downwind::Result;

use crate::support::*;

/// Kutta's third-order method, column by column.
const A: [f64; 9] = [0.0, 0.5, -1.0, 0.0, 0.0, 2.0, 0.0, 0.0, 0.0];
const B: [f64; 3] = [1.0 / 6.0, 2.0 / 3.0, 1.0 / 6.0];

const CELL: u32 = 1;
const SPARSE: u32 = 5;
const DOUBLE: u32 = 6;
const COMPLEX: u32 = 0x800;

fn words(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

fn element(kind: u32, data: &[u8]) -> Vec<u8> {
    let mut bytes = [&words(&[kind, data.len() as u32]), data].concat();
    bytes.resize(bytes.len().next_multiple_of(8), 0);
    bytes
}

fn doubles(values: &[f64]) -> Vec<u8> {
    element(9, &values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>())
}

fn matrix(name: &str, flags: u32, sizes: &[u32], parts: &[Vec<u8>]) -> Vec<u8> {
    let heading = [element(6, &words(&[flags, 0])), element(5, &words(sizes)), element(1, name.as_bytes())];
    element(14, &[heading.concat(), parts.concat()].concat())
}

fn full(name: &str, height: usize, values: &[f64]) -> Vec<u8> {
    matrix(name, DOUBLE, &[height as u32, (values.len() / height) as u32], &[doubles(values)])
}

fn compressed(variable: &[u8]) -> Vec<u8> {
    let data = miniz_oxide::deflate::compress_to_vec_zlib(variable, 1);
    [words(&[15, data.len() as u32]), data].concat()
}

fn order_of(variables: &[Vec<u8>]) -> Result<usize> {
    let header = format!("{:124}\0\u{1}IM", "MATLAB 5.0 MAT-file");
    downwind::read(&[header.as_bytes(), &variables.concat()].concat())?.0.order()
}

fn with_b(a: Vec<u8>) -> Result<usize> {
    order_of(&[a, full("b", 3, &B)])
}

#[test]
fn sparse_matrices_cells_and_scalars_are_read() {
    let sparse = [element(5, &words(&[1, 2, 2])), element(5, &words(&[0, 2, 3, 3])), doubles(&[0.5, -1.0, 2.0])];
    assert_eq!(with_b(matrix("A", SPARSE, &[3, 3], &sparse)), Ok(3));
    assert_eq!(with_b(matrix("A", DOUBLE | COMPLEX, &[3, 3], &[doubles(&A), doubles(&[0.0; 9])])), Ok(3));
    assert_eq!(with_b(matrix("A", CELL, &[3, 3], &A.map(|entry| full("", 1, &[entry])))), Ok(3));
    assert_eq!(with_b(matrix("A", CELL, &[2, 1], &[full("", 1, &[0.5]), full("", 1, &[-1.0, 2.0])])), Ok(3));
    assert_eq!(order_of(&[matrix("rk", CELL, &[1, 2], &[full("", 3, &A), full("", 3, &B)])]), Ok(3));
    assert_eq!(order_of(&[full("A", 1, &[0.5]), full("b", 1, &[1.0])]), Ok(2));
}

#[test]
fn what_is_unrelated_is_skipped() {
    let counter = matrix("counter", 15, &[1, 1], &[element(13, &u64::MAX.to_le_bytes())]);
    let field = compressed(&full("u", 2000, &vec![0.0; 4_000_000]));
    let mut variables =
        vec![counter, field, matrix("z", DOUBLE | COMPLEX, &[1, 1], &[doubles(&[1.0]), doubles(&[1.0])])];
    variables.extend((0..8).map(|n| compressed(&full(&format!("snapshot_{}", "x".repeat(n)), 200, &[7.0; 40_000]))));
    variables.extend([compressed(&full("A", 3, &A)), compressed(&full("b", 3, &B))]);
    assert_eq!(order_of(&variables), Ok(3));
}

#[test]
fn a_matrix_that_cannot_be_read_is_named() {
    let cases = [
        (matrix("A", DOUBLE | COMPLEX, &[3, 3], &[doubles(&A), doubles(&A)]), "A is complex"),
        (matrix("A", DOUBLE, &[3, 1, 3], &[doubles(&A)]), "A has more than two dimensions"),
        (matrix("A", 3, &[3, 3], &[]), "A is an object"),
        (compressed(&full("A", 300, &[1.0; 90_000])), "A is larger than the limit"),
    ];
    for (a, cause) in cases {
        let message = with_b(a).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn level_4_is_read_in_both_byte_orders() {
    let little = |name: &[u8], height: u32, values: &[f64]| {
        [&words(&[0, height, values.len() as u32 / height, 0, 2]), name, &doubles(values)[8..]].concat()
    };
    let big = |name: &[u8], height: u32, values: &[f64]| {
        let header = [1000, height, values.len() as u32 / height, 0, 2].map(u32::to_be_bytes).concat();
        [header, name.to_vec(), values.iter().flat_map(|value| value.to_be_bytes()).collect()].concat()
    };
    for file in
        [[little(b"A\0", 3, &A), little(b"b\0", 1, &B)].concat(), [big(b"A\0", 3, &A), big(b"b\0", 1, &B)].concat()]
    {
        assert_eq!(downwind::read(&file).unwrap().0.tableau().a(), method("Kutta33").tableau().a());
        assert!(downwind::read(&file[..file.len() - 1]).unwrap_err().to_string().contains("cut short"));
    }
}
