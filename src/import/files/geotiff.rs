//! Reads a GeoTIFF of one band: where it lies, and the cells of any part of it.

use std::io::Cursor;
use std::ops::Range;

use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::Tag;

use super::Coordinate;
use super::archive::damaged;

/// The first bytes of a TIFF file: little-endian and big-endian, each as TIFF and as BigTIFF.
pub const SIGNATURES: [&[u8]; 4] = [b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"];

// These are keys of the GeoKey directory, from the OGC GeoTIFF standard.
const RASTER_TYPE: u16 = 1025;
const GEOGRAPHIC_CRS: u16 = 2048;
const PROJECTED_CRS: u16 = 3072;
const MODEL_TYPE: u16 = 1024;
const MODEL_IS_GEOGRAPHIC: u16 = 2;
const PIXEL_IS_POINT: u16 = 2;
const USER_DEFINED: u16 = 32_767;

/// A grid of one band. The file is kept whole, and decoded only where it is asked for.
pub struct Grid {
    bytes: Vec<u8>,
    pub columns: usize,
    pub rows: usize,
    /// The outer corner of the first cell.
    corner: Coordinate,
    /// The step from one column, and from one row, to the next, in the units of the grid's coordinates.
    step: Coordinate,
    no_data: Option<f64>,
    /// An EPSG code or WKT, if the file gives one.
    pub crs: Option<String>,
}

impl Grid {
    pub fn read(bytes: Vec<u8>) -> Result<Self, String> {
        let mut decoder = Decoder::new(Cursor::new(bytes.as_slice())).map_err(damaged)?;
        let (columns, rows) = decoder.dimensions().map_err(damaged)?;
        let mut numbers = |tag| decoder.get_tag_f64_vec(tag).unwrap_or_default();
        let (scale, tie, matrix) =
            (numbers(Tag::ModelPixelScaleTag), numbers(Tag::ModelTiepointTag), numbers(Tag::ModelTransformationTag));
        let (mut corner, step) = match (&*scale, &*tie, &*matrix) {
            (&[width, height, ..], &[column, row, _, x, y, ..], _) => ([x - column * width, y + row * height], [width, -height]),
            (_, _, &[width, 0.0, _, x, 0.0, height, _, y, ..]) => ([x, y], [width, height]),
            _ => return Err("It is a picture that does not say where it lies, or that is rotated. Add a GeoTIFF of people per cell, with north up.".into()),
        };
        if !step.iter().all(|step| step.is_normal()) || !corner.iter().all(|value| value.is_finite()) {
            return Err(damaged("its cells have no size"));
        }
        if decoder.get_tag_u32(Tag::SamplesPerPixel).unwrap_or(1) != 1 {
            return Err(
                "It has several bands, as a picture does. Add a GeoTIFF with one band, of people per cell.".into()
            );
        }
        let keys = decoder.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).unwrap_or_default();
        let key =
            |id: u16| keys.chunks_exact(4).skip(1).find(|entry| entry[0] == id && entry[1] == 0).map(|entry| entry[3]);
        if key(RASTER_TYPE) == Some(PIXEL_IS_POINT) {
            corner = [0, 1].map(|axis| corner[axis] - step[axis] / 2.0);
        }
        let citation = decoder.get_tag_ascii_string(Tag::GeoAsciiParamsTag).unwrap_or_default();
        let crs = match (key(PROJECTED_CRS).filter(|&code| code != USER_DEFINED), key(GEOGRAPHIC_CRS)) {
            (Some(code), _) => Some(format!("EPSG:{code}")),
            (None, code) if key(MODEL_TYPE) == Some(MODEL_IS_GEOGRAPHIC) => {
                Some(format!("EPSG:{}", code.filter(|&code| code != USER_DEFINED).unwrap_or(4326)))
            }
            _ => crs_in_citation(&citation),
        };
        let no_data = decoder.get_tag_ascii_string(Tag::GdalNodata).ok().and_then(|text| text.trim().parse().ok());
        Ok(Self { columns: columns as usize, rows: rows as usize, corner, step, no_data, crs, bytes })
    }

    /// Returns the coordinate of a point that is given in cells from the corner.
    pub fn coordinate(&self, cells: [f64; 2]) -> Coordinate {
        [0, 1].map(|axis| self.corner[axis] + cells[axis] * self.step[axis])
    }

    /// Returns how many cells from the corner `coordinate` lies. It is the inverse of [`Self::coordinate`].
    pub fn cells(&self, coordinate: Coordinate) -> [f64; 2] {
        [0, 1].map(|axis| (coordinate[axis] - self.corner[axis]) / self.step[axis])
    }

    /// Calls `visit` with the column, the row and the value of each cell in a window that holds a value above 0.
    pub fn for_each_cell(
        &self,
        columns: &Range<usize>,
        rows: &Range<usize>,
        mut visit: impl FnMut(usize, usize, f64),
    ) -> Result<(), String> {
        let mut decoder = Decoder::new(Cursor::new(self.bytes.as_slice())).map_err(damaged)?;
        let (width, height) = decoder.chunk_dimensions();
        let (width, height) = ((width as usize).max(1), (height as usize).max(1));
        // A sparse file leaves out the chunks that hold no data.
        let sizes = decoder
            .get_tag_u64_vec(Tag::TileByteCounts)
            .or_else(|_| decoder.get_tag_u64_vec(Tag::StripByteCounts))
            .map_err(damaged)?;
        for chunk_row in rows.start / height..rows.end.div_ceil(height) {
            for chunk_column in columns.start / width..columns.end.div_ceil(width) {
                let chunk = chunk_row * self.columns.div_ceil(width) + chunk_column;
                if sizes.get(chunk) == Some(&0) {
                    continue;
                }
                let values = decoder.read_chunk(chunk as u32).map_err(damaged)?;
                let stride = decoder.chunk_data_dimensions(chunk as u32).0 as usize;
                let (left, top) = (chunk_column * width, chunk_row * height);
                for row in rows.start.max(top)..rows.end.min(top + height) {
                    for column in columns.start.max(left)..columns.end.min(left + width) {
                        let value = value_at(&values, (row - top) * stride + column - left)
                            .ok_or_else(|| damaged("a chunk is short"))?;
                        // The tag is text, so it may be more exact than the cells are.
                        let is_no_data = self.no_data.is_some_and(|no_data| no_data as f32 == value as f32);
                        if value > 0.0 && value.is_finite() && !is_no_data {
                            visit(column, row, value);
                        }
                    }
                }
            }
        }
        Ok(())
    }
}

/// Returns the system in a file's citation. One without an EPSG code is only named there, or given as WKT.
fn crs_in_citation(citation: &str) -> Option<String> {
    match citation.find("PROJCS[") {
        Some(start) => citation[start..].split('|').next().map(str::to_owned),
        None => citation.to_lowercase().contains("mollweide").then(|| "ESRI:54009".to_owned()),
    }
}

fn value_at(values: &DecodingResult, index: usize) -> Option<f64> {
    Some(match values {
        DecodingResult::U8(values) => f64::from(*values.get(index)?),
        DecodingResult::U16(values) => f64::from(*values.get(index)?),
        DecodingResult::U32(values) => f64::from(*values.get(index)?),
        DecodingResult::U64(values) => *values.get(index)? as f64,
        DecodingResult::I8(values) => f64::from(*values.get(index)?),
        DecodingResult::I16(values) => f64::from(*values.get(index)?),
        DecodingResult::I32(values) => f64::from(*values.get(index)?),
        DecodingResult::I64(values) => *values.get(index)? as f64,
        DecodingResult::F16(values) => values.get(index)?.to_f64(),
        DecodingResult::F32(values) => f64::from(*values.get(index)?),
        DecodingResult::F64(values) => *values.get(index)?,
    })
}
