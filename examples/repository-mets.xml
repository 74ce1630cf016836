<?xml version="1.0" encoding="UTF-8"?>
<mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink" OBJID="item-7">
  <amdSec ID="amd1">
    <techMD ID="tech1">
      <mdWrap MDTYPE="PREMIS"><xmlData>
        <p:premis xmlns:p="http://www.loc.gov/standards/premis">
          <p:object>
            <p:objectIdentifier><p:objectIdentifierType>URL</p:objectIdentifierType><p:objectIdentifierValue>https://example.org/bitstream/7/1/Thèse finale.pdf</p:objectIdentifierValue></p:objectIdentifier>
            <p:preservationLevel>full</p:preservationLevel>
            <p:objectCategory>File</p:objectCategory>
            <p:objectCharacteristics>
              <p:fixity><p:messageDigestAlgorithm>MD5</p:messageDigestAlgorithm><p:messageDigest>0cc175b9c0f1b6a831c399e269772661</p:messageDigest></p:fixity>
              <p:size>100</p:size>
              <p:format><p:formatDesignation><p:formatName>application/pdf</p:formatName></p:formatDesignation></p:format>
            </p:objectCharacteristics>
            <p:originalName>Thèse finale.pdf</p:originalName>
            <p:environment>
              <p:environmentPurpose>render</p:environmentPurpose>
              <p:software><p:swName>Reader</p:swName><p:swVersion>5</p:swVersion><p:swType>renderer</p:swType></p:software>
            </p:environment>
          </p:object>
        </p:premis>
      </xmlData></mdWrap>
    </techMD>
    <digiprovMD ID="prov1">
      <mdWrap MDTYPE="PREMIS:EVENT"><xmlData>
        <event xmlns="info:lc/xmlns/premis-v2">
          <eventIdentifier><eventIdentifierType>local</eventIdentifierType><eventIdentifierValue>1</eventIdentifierValue></eventIdentifier>
          <eventType>virus check</eventType>
          <eventDateTime>2021-02-03 04:05:06</eventDateTime>
          <eventOutcomeInformation><eventOutcome>Pass</eventOutcome></eventOutcomeInformation>
        </event>
      </xmlData></mdWrap>
    </digiprovMD>
  </amdSec>
  <fileSec>
    <fileGrp USE="ORIGINAL">
      <file ID="f1" ADMID="amd1" SIZE="100" CHECKSUM="0cc175b9c0f1b6a831c399e269772661" CHECKSUMTYPE="MD5">
        <FLocat LOCTYPE="URL" xlink:href="bitstream_1.pdf"/>
      </file>
      <file ID="f2" MIMETYPE="text/plain" SIZE="7" CHECKSUM="92eb5ffee6ae2fec3ad71c777531578f" CHECKSUMTYPE="MD5">
        <FLocat LOCTYPE="URL" xlink:href="license.txt"/>
      </file>
    </fileGrp>
  </fileSec>
  <structMap><div><fptr FILEID="f1"/></div></structMap>
</mets>
