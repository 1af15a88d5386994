<?xml version="1.0" encoding="UTF-8"?>
<!-- Written for the jmabus demo. JMA did not issue this telegram. -->
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/" xmlns:jmx_eb="http://xml.kishou.go.jp/jmaxml1/elementBasis1/">
  <Control>
    <Title>震源・震度に関する情報</Title>
    <DateTime>2011-03-11T06:20:00Z</DateTime>
    <Status>通常</Status>
    <EditorialOffice>気象庁本庁</EditorialOffice>
    <PublishingOffice>気象庁</PublishingOffice>
  </Control>
  <Head xmlns="http://xml.kishou.go.jp/jmaxml1/informationBasis1/">
    <Title>震源・震度情報</Title>
    <ReportDateTime>2011-03-11T15:20:00+09:00</ReportDateTime>
    <TargetDateTime>2011-03-11T15:20:00+09:00</TargetDateTime>
    <EventID>20110311151546</EventID>
    <InfoType>発表</InfoType>
    <Serial>1</Serial>
    <InfoKind>地震情報</InfoKind>
    <InfoKindVersion>1.0_1</InfoKindVersion>
    <Headline>
      <Text>茨城県沖でも大きな地震がありました。</Text>
    </Headline>
  </Head>
  <Body xmlns="http://xml.kishou.go.jp/jmaxml1/body/seismology1/">
    <Earthquake>
      <OriginTime>2011-03-11T15:15:00+09:00</OriginTime>
      <ArrivalTime>2011-03-11T15:15:00+09:00</ArrivalTime>
      <Hypocenter>
        <Area>
          <Name>茨城県沖</Name>
          <Code type="震央地名">471</Code>
          <jmx_eb:Coordinate>+36.1+141.3-40000/</jmx_eb:Coordinate>
        </Area>
      </Hypocenter>
      <jmx_eb:Magnitude type="Mj" description="Ｍ７．６">7.6</jmx_eb:Magnitude>
    </Earthquake>
    <Intensity>
      <Observation>
        <MaxInt>6+</MaxInt>
        <Pref>
          <Name>茨城県</Name>
          <Code>08</Code>
          <MaxInt>6+</MaxInt>
          <Area>
            <Name>茨城県南部</Name>
            <Code>301</Code>
            <MaxInt>6+</MaxInt>
            <City><Name>鉾田市</Name><Code>0823400</Code><MaxInt>6+</MaxInt><IntensityStation><Name>鉾田市鉾田</Name><Code>0823400</Code><Int>6+</Int></IntensityStation></City>
          </Area>
          <Area>
            <Name>茨城県北部</Name>
            <Code>300</Code>
            <MaxInt>5+</MaxInt>
            <City><Name>日立市</Name><Code>0820200</Code><MaxInt>5+</MaxInt><IntensityStation><Name>日立市助川小学校</Name><Code>0820220</Code><Int>5+</Int></IntensityStation></City>
          </Area>
        </Pref>
        <Pref>
          <Name>東京都</Name>
          <Code>13</Code>
          <MaxInt>4</MaxInt>
          <Area>
            <Name>東京都２３区</Name>
            <Code>350</Code>
            <MaxInt>4</MaxInt>
            <City><Name>東京千代田区</Name><Code>1310100</Code><MaxInt>4</MaxInt><IntensityStation><Name>東京千代田区大手町</Name><Code>1310100</Code><Int>4</Int></IntensityStation></City>
          </Area>
        </Pref>
      </Observation>
    </Intensity>
  </Body>
</Report>
